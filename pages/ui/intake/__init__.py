"""The parts of the Data page, and the uploader that other pages share."""
