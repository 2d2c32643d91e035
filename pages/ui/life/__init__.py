"""Parts of the Life fits page."""
