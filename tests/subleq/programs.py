"""Small programs that several tests run."""

HI = "9 -1 3  10 -1 6  0 0 -1  72 105"

COUNTDOWN = """
again: digit (-1)
       one digit
       one left word
       Z Z again
word:  Z p:text stop
put:   text (-1)
       minus p; minus put
       Z Z word
stop:  Z Z (-1)
. Z:0 one:1 minus:-1 left:3 digit:'3'
. text:" off\\n" 0
"""

#: Copies its input, and halts at the end of it.
CAT = """
next: (-1) c
      minus c done
      one c
      c (-1)
      Z Z next
done: Z Z (-1)
. Z:0 one:1 minus:-1 c:0
"""

FOREVER = "spin: one n; Z Z spin\n. Z:0 one:1 n:0"
