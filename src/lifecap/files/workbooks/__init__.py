"""Reads xlsx, ods and xls workbooks as a person sees them."""
