"""Reading ground motions from record files, folders and indexes."""
