\ Regular expressions that are compiled as Forth, with the words of Bernd Paysan's.
\
\     : number? ( c-addr u -- flag ) (( {++ \d ++} \$ )) ;
\
\ Between (( and )) the stack holds the address that has been reached. A check that fails exits
\ with false, to the newest choice that has another way left; the end exits with true.

get-current  wordlist dup >order set-current

0 value subject   0 value subject-end
0 value class     0 value groups
create marks 20 cells allot    \ where each group starts and ends

: call ( addr -- ) >r ;
: either ( addr -- addr flag ) \ Return with true, and again with false if what follows fails.
   r@ over >r  true swap call  if rdrop rdrop true exit then  r> false ;
: check, ( -- ) ]] 0= if drop false exit then [[ ;
: next-char ( addr -- addr' char flag ) \ False at the end of the subject.
   dup subject-end u< if count true else 0 false then ;
: in-class? ( addr class -- addr' flag ) >r next-char swap r> + c@ and ;
: out-of-class? ( addr class -- addr' flag ) >r next-char swap r> + c@ 0= and ;
: char? ( addr char -- addr' flag ) >r next-char swap r> = and ;
: text? ( addr c-addr u -- addr' flag )
   2>r  dup subject-end over - 2r@ string-prefix?  2r> nip under+ ;
: start ( c-addr u -- addr ) over + to subject-end  dup to subject  marks 20 cells erase ;
: class-word ( class xt "name" -- ) create , , immediate
   does> 2@ >r ]] literal [[ r> compile, check, ;
: mark ( n -- addr ) 2* cells marks + ;
: group ( n "name" -- ) create mark ,  does> ( -- c-addr u ) @ dup @ swap cell+ @ over - ;

set-current

: charclass ( "name" -- ) \ Make an empty class of characters, which the next words fill.
   create here to class  256 allot  class 256 erase ;
: +char ( char -- ) class + 1 swap c! ; \ Add a character to the newest class.
: -char ( char -- ) class + 0 swap c! ; \ Take a character out of the newest class.
: ..char ( first last -- ) \ Add a range to the newest class.
   { first last }  class first +  last first - 1+ 0 max  1 fill ;
: +class ( class -- ) 256 0 do dup i + c@ if i +char then loop drop ; \ Add a class to the newest.
: -class ( class -- ) 256 0 do dup i + c@ if i -char then loop drop ; \ Take a class out of that.

charclass digit ( -- class ) \ The decimal digits.
   '0' '9' ..char
charclass blanks ( -- class ) \ The space and the control characters below it.
   0 bl ..char
charclass any ( -- class ) \ All but a line feed.
   0 255 ..char  #lf -char
charclass letter ( -- class ) \ The letters of ASCII.
   'A' 'Z' ..char  'a' 'z' ..char

: (( ( c-addr u -- ) 0 to groups  ]] start [: [[ ; immediate \ Start a pattern.
: )) ( -- flag ) ]] drop true ;] execute [[ ; immediate \ End it; true if it matches.

: c? ( class -- ) ]] in-class? [[ check, ; immediate \ Match a character of a class.
: -c? ( class -- ) ]] out-of-class? [[ check, ; immediate \ Match any other character.
digit  ' in-class?     class-word \d ( -- ) \ Match a digit.
digit  ' out-of-class? class-word -\d ( -- ) \ Match what is no digit.
blanks ' in-class?     class-word \s ( -- ) \ Match white space.
blanks ' out-of-class? class-word -\s ( -- ) \ Match what is no white space.
any    ' in-class?     class-word .? ( -- ) \ Match any character but a line feed.
: ` ( "char" -- ) ]] [char] char? [[ check, ; immediate \ Match the next word's first character.
: =" ( "text<quote>" -- ) ]] s" text? [[ check, ; immediate \ Match a string.
: \^ ( -- ) ]] dup subject = [[ check, ; immediate \ Match at the start.
: \$ ( -- ) ]] dup subject-end = [[ check, ; immediate \ Match at the end.

\ Only the end of a repetition says whether it may be left out, so a cell holds that.
: {** ( -- ) \ Start what repeats as often as it can.
   cell allocate throw dup >r ]] literal @ if either else true then if begin [[ r> ; immediate
: **} ( -- ) on ]] either 0= until then [[ ; immediate \ End that; it may be left out.
: ++} ( -- ) off ]] either 0= until then [[ ; immediate \ End that; it must match once.
: {* ( -- ) \ Start what repeats as seldom as it can.
   cell allocate throw dup >r ]] literal @ if either 0= else true then if begin [[ r> ; immediate
: *} ( -- ) on ]] either until then [[ ; immediate \ End that; it may be left out.
: +} ( -- ) off ]] either until then [[ ; immediate \ End that; it must match once.
synonym {++ {**   synonym {+ {*
: // ( -- ) ]] {* next-char nip [[ check, ]] *} [[ ; immediate \ Search: skip as little as can be.

: {{ ( -- ) ]] either if [[ 0 ; immediate \ Start alternatives.
: || ( -- ) 1+ >r ]] else either if [[ r> ; immediate \ Start the next alternative.
: }} ( -- ) \ End the alternatives.
   >r ]] else drop false exit then [[  r> 0 ?do ]] then [[ loop ; immediate

: \( ( -- ) \ Start a group, which \1 to \9 give afterwards.
   groups 9 = abort" a pattern has at most nine groups"
   groups 1+ to groups  groups mark dup ]] dup literal ! [[ ; immediate
: \) ( -- ) cell+ ]] dup literal ! [[ ; immediate \ End a group.
: \0 ( -- c-addr u ) subject subject-end over - ; \ The whole string.
1 group \1   2 group \2   3 group \3   4 group \4   5 group \5
6 group \6   7 group \7   8 group \8   9 group \9

previous
