"""Each result as one document, and the renderers that show a document in the terminal, as HTML and as PDF."""
