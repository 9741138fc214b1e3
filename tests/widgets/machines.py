"""Programs that the player's tests watch."""

#: The five-state busy beaver of Marxen and Buntrock, and the four-state one of Brady.
BB5 = "1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA"
BB4 = "1RB1LB_1LA0LC_1RZ1LD_1RD0RA"

#: Accepts a run of `a` and then as many `b`.
PAIRS = """\
input: aabb
blank: ' '
start state: take
table:
  take:
    a: {write: x, R: seek}
    y: {R: check}
    ' ': {R: accept}
  seek:
    [a, y]: R
    b: {write: y, L: back}
    ' ': {R: reject}
  back:
    [a, y]: L
    x: {R: take}
  check:
    y: R
    ' ': {R: accept}
  accept:
  reject:
"""

#: Copies its first tape to its second.
COPIER = """\
name: copier
init: copy
accept: done

copy,0,_
copy,0,0,>,>

copy,1,_
copy,1,1,>,>

copy,_,_
done,_,_,-,-
"""

MARKUP = "<img src=x onerror=alert(1)>"
#: A state and symbols that would be markup, or a formula, if they were not kept as text.
TRICKY = f"""\
input: '<$&$'
blank: ' '
start state: '{MARKUP}'
table:
  '{MARKUP}':
    ['<', '$', '&']: R
    ' ': {{L: '$x$'}}
  '$x$':
"""

#: Prints "Hi", and has a breakpoint before it does.
GREETING = "++++++++[>+++++++++>+++++++++++++<<-] # now print\n>.>+."
ECHO = ",[.[-],]"

STARS = """\
loop: one count done
      star (-1)
      Z Z loop
done: Z Z (-1)
. Z:0 one:1 count:4 star:'*'
"""

SQUARE = ": square dup * ;\n7 square ."
