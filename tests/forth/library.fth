\ Programs that use the library files, each between its name and what it prints. Gforth 0.7.3 prints
\ the same with its own files, unless the name starts with "ours".

\ == regexp.fs
require regexp.fs
charclass vowel  s" aeiou" bounds [?do] [i] c@ +char [loop]
: pair? (( // \( {++ \d ++} \) ` - \( \( .? \) {** vowel -c? ++} \) )) ;
s" at 120-xyzeb" pair? . \1 type space \2 type \3 type space  s" 120-xe" pair? .
: pet? (( {{ =" cat" || =" dog" || ` x }} {** \s **} \$ )) ;
s" dog  " pet? . s" x" pet? . s" cats" pet? . s" " pet? .
: back? (( {** .? **} ` b {* -\d *} \$ )) ;  s" ab1bcd" back? . s" ab1" back? .
\ => -1 120 xyzx 0 -1 -1 0 0 -1 0

\ == tasker.fs
require tasker.fs
variable total  1000 newtask constant adder  1000 newtask constant sleeper
: add 2 adder pass  total +! pause total +! ;
: nap sleeper activate  100 total +! stop  200 total +! ;
1 10 add nap  total @  pause total @  pause total @  sleeper wake pause total @  . . . .
\ => 311 111 110 0

\ == random.fs
require random.fs  rnd . rnd .  12345678901234 seed !  100 random . 100 random .
\ => 1 272958470 68 46

\ == string.fs
require string.fs  variable s  s" hello" s $!  s" , world" s $+!  s 1 3 $del  s" EE" s 1 $ins
s $@ type s $@len .  s ', :noname ." <" type ." >" ; $iter  s $off
\ => hEEo, world11 <hEEo>< world>

\ == mini-oof.fs
require mini-oof.fs
object class cell var n method show end-class base-class  :noname n ? ; base-class defines show
base-class class end-class child  :noname ." child " [ base-class :: show ] ; child defines show
child new 7 over n ! show
\ => child 7

\ == objects.fs
require objects.fs
interface selector area end-interface shape
object class shape implementation inst-value side
   m: [to-inst] side ;m overrides construct  m: side side * ;m overrides area end-class square
square class cell% inst-var faces
   m: this [parent] construct 6 faces ! ;m overrides construct
   m: this [parent] area faces @ * ;m overrides area end-class cube
3 square heap-new area .  2 cube dict-new dup area . bind square area .  [defined] side .
\ => 9 24 4 0

\ == complex.fs
require complex.fs  4 set-precision
1e 2e 3e -4e z* z.  1e 2e 3e 4e z/ z.  3e 4e zsqrt z.  1e 1e zsin z.  1e 1e zln zexp z.
\ => 11. +2. i 0.44 +0.08 i 2. +1. i 1.298 +0.635 i 1. +1. i

\ == ansi.fs
require ansi.fs  <a red >fg blue >bg bold a> attr ! attr @ dup fg> . bg> .
\ => 1 4

\ == ttester.fs reports and goes on
require test/ttester.fs
T{ 1 2e -> 1 2e XR}T set-near T{ 1e -> 1.0000000000001e }T
T{ 1 -> 2 }T
T{ 1 -> }T
\ => INCORRECT RESULT: T{ 1 -> 2 }T
\ => WRONG NUMBER OF RESULTS: T{ 1 -> }T

\ == ours: a library file whose words are built in
require struct.fs require compat/defer.fs  1 .
\ => 1
