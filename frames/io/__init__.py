"""Reading and writing files: frames, buildings, designs, walls, spectra and ground motions."""
