\ Settle the addresses, print the image a cell to a line, and leave the host as it was.

finish print-image forget-metacompiler
