"""Each result as one document, and the renderers that show a document in the terminal and as a page."""
