"""What the papers share: their examples' checks and figures, and the judging of printed values."""
