\ Defining words, and locals.

private

: define ( x code "name" -- ) swap >r header r> , reveal ; \ Make a word with a body of one cell.
: (does>) ( R: thread -- ) \ Make the newest word run the rest of the caller.
   latestxt dup >body over - 2 cells <> not-created ?throw  r> over cell+ !  (does) swap ! ;
: unset ( -- ) defer-not-set throw ; \ What a deferred word does until it is given an action.

public

: create ( "name" -- ) \ Make a word that gives the address of the space after it.
   0 (create) define  here dp-floor ! ;
: does> ( -- addr ) \ Make the word just created run what follows, on the address of its data.
   ?balanced unframe,
   \wide ?frame
   postpone (does>) new-scope ; immediate compile-only
: buffer: ( u "name" -- ) \ Make a word that gives the address of a new region, all zero.
   \ The cell that does> would use keeps the size, for see.
   >r (create) header r@ ,  r@ reserve r> erase  reveal ;
: variable ( "name" -- ) 1 cells buffer: ; \ Make a word that gives the address of a new cell.
: 2variable ( "name" -- ) 2 cells buffer: ; \ Make a word that gives the address of two new cells.
: constant ( x "name" -- ) (constant) define ; \ Make a word that gives x.
: value ( x "name" -- ) (value) define ; \ Make a word that gives x, until to changes it.
: 2constant ( x1 x2 "name" -- ) \ Make a word that gives a pair.
   2>r 2variable 2r> here 2 cells - 2! does> 2@ ;

private

: (2value) ( -- ) does> 2@ ; \ Make the newest word a 2value.
: 2value? ( xt -- flag ) 2@ ['] (2value) 2 cells + (does) d= ; \ True of a 2value.
\wide : (fvalue) ( -- ) does> f@ ; \ Make the newest word an fvalue.
\wide : fvalue? ( xt -- flag ) 2@ ['] (fvalue) 2 cells + (does) d= ; \ True of an fvalue.
wide? [if]
create settings ( -- addr ) \ Each built-in word that to or is can change, and its variable.
   xt, emit xt, emitter  xt, type xt, typist  xt, infile-id xt, infile  xt, outfile-id xt, outfile
   xt, key xt, keyer  xt, bootmessage xt, greeter
   xt, interpreter-notfound1 xt, interpreter-hook  xt, compiler-notfound1 xt, compiler-hook
   0 , xt, false
: paired ( x addr -- x' ) \ Look up x in a table of pairs, whose last starts with 0.
   begin 2dup @ <> over @ and while 2 cells + repeat nip cell+ @ ;
: setting ( xt -- addr | 0 ) settings paired execute ; \ The variable behind a built-in word.
[then]
: deferred ( xt -- addr ) \ Where a deferred word keeps its action.
   \wide dup setting ?dup if nip exit then
   dup @ (defer) <> wrong-kind ?throw cell+ ;
: assign ( x addr -- | addr -- ) \ Store in a word's body, or compile that.
   state @ if ['] (to) , , postpone ! else ! then ;

public

: 2value ( x1 x2 "name" -- ) \ Make a word that gives a pair, until to changes it.
   2constant (2value) ;
: defer ( "name" -- ) ['] unset (defer) define ; \ Make a word whose action is set later, by is.
: defer@ ( xt1 -- xt2 ) deferred @ ; \ The action of a deferred word.
: defer! ( xt2 xt1 -- ) deferred ! ; \ Set the action of the deferred word xt1.
: is ( xt "name" -- ) \ Set the action of a deferred word.
   \wide ' dup @ (value) = if cell+ else deferred then assign ; immediate
   \narrow ' deferred assign ; immediate
: action-of ( "name" -- xt ) \ The action of a deferred word.
   state @ if postpone ['] postpone defer@ else ' defer@ then ; immediate
: to ( x "name" -- ) \ Change a value, a 2value or a local.
   \narrow name 2dup find-local ?dup if ['] (local!) , ,  2drop exit then
   \wide name 2dup find-local ?dup if nip nip to-local, exit then
   2dup known name>interpret
   \wide dup setting if
   \wide    remark( s" to" +remark -rot +remark  setting assign )remark exit
   \wide then
   dup 2value? if nip nip >body state @ if postpone literal postpone 2! else 2! then exit then
   \wide dup fvalue? if nip nip >body state @ if postpone literal postpone f! else f! then exit then
   dup @ dup (value) <> swap (defer) <> and if drop wrong-kind blame then
   nip nip cell+ assign ; immediate
: +to ( n "name" -- ) \ Add to a value or a local.
   \wide >in @ name find-local swap >in !  ?dup if local-type [char] w <> wrong-kind ?throw then
   \wide >in @ name 2dup find-local 0= -rot find-name and swap >in !
   \wide ?dup if name>interpret fvalue? wrong-kind ?throw then
   >in @ >r  name interpret-word  r> >in !
   state @ if postpone + else + then  postpone to ; immediate

: alias ( xt "name" -- ) header synonym-flag flag! reveal ; \ Make another name for an xt.
: synonym ( "new" "old" -- ) \ Make another name for a word.
   0 header  name known  dup name>interpret latestxt !  nt>flags @ synonym-flag or flag!  reveal ;

: vocabulary ( "name" -- ) \ Make a word that replaces the first list of the order by a new one.
   create  latest wordlist 2 cells + !  does> first-list ! ;
: marker ( "name" -- ) \ Make a word that forgets itself and all later words.
   create  latest ,  get-current ,  get-order dup , 0 ?do , loop
   does> dup 2@ 2>r  2 cells + text dup >r
      begin ?dup while 1- 2dup cells + @ -rot repeat drop
      r> set-order  r> r> set-current forget-from ;
: forget ( "name" -- ) name known forget-from ; \ Forget a word and all later ones.

: begin-structure ( "name" -- addr 0 ) \ Start a structure, whose name will give its size.
   0 constant  here cell- 0 ;
: end-structure ( addr size -- ) swap ! ; \ End a structure.
: +field ( offset size "name" -- offset+size ) \ Make a word that adds the offset to an address.
   over + 2>r  create 2r> swap ,  does> @ + ;
: field: ( offset1 "name" -- offset2 ) aligned 1 cells +field ; \ Add a cell to a structure.
\narrow synonym cfield: field: ( offset "name" -- offset+1 ) \ Add a character to a structure.
\wide : cfield: ( offset "name" -- offset+1 ) 1 +field ; \ Add a character to a structure.
: 2field: ( offset1 "name" -- offset2 ) aligned 2 cells +field ; \ Add two cells to a structure.

\ Locals live in a frame on the return stack. Their headers, which last only while the
\ definition is compiled, hold their numbers where other words have a code field.

private

: local-name ( "name" -- c-addr u ) \ Take a word of a declaration.
   next-name dup 0= unfinished ?throw ;
: closer? ( c-addr u -- flag ) 2dup s" :}" str= -rot s" }" str= or ; \ True of its last word.
: type? ( c-addr u -- flag ) \ True of the type of a Gforth local, such as d: or w^.
   2 = swap 1+ c@ dup [char] : = swap [char] ^ = or and ;
: ends-names? ( c-addr u -- flag ) \ True of a word that ends a group of names.
   2dup closer? -rot s" | --" among? or ;

wide? 0= [if]
576 cells constant /local-names ( -- u ) \ Room for 16 locals with the longest standard names.
/local-names buffer: local-names ( -- addr ) \ The headers of the locals in scope.

: frame, ( -- ) \ Compile the making of a frame, which every way through the word must pass.
   state @ 0= not-compiling ?throw  #open @ locals-in-control ?throw
   ['] (frame) , here frame ! 0 , ;
: #locals ( -- n ) frame @ dup if @ then ; \ How many locals have been declared.
: declare ( c-addr u -- ) \ Add a local.
   frame @ 0= if frame, then  1 frame @ +!
   locals @ dup if name>string + aligned cell+ else drop local-names then >r
   dup aligned r@ + 4 cells + local-names - /local-names u> too-many-locals ?throw
   r@ nt>length text!  #locals r@ name>string + aligned !  r> locals link ;
: initialise, ( k -- ) ['] (local!) , , ; \ Compile the taking of a local from the stack.
: initialise-from, ( n -- ) \ Compile the taking of each local after the first n, last one first.
   #locals begin 2dup < while dup initialise, 1- repeat 2drop ;
: declare-names ( "names" -- c-addr u ) \ Declare locals up to a word that is not a name.
   begin local-name  2dup ends-names? 0= while
      2dup s" \" str= if 2drop postpone \ else
      2dup s" (" str= if 2drop postpone ( else
      2dup type? if s" w:" same-name? 0= unsupported ?throw else declare then then then
   repeat ;

public

: (local) ( c-addr u -- ) \ Declare a local that takes the top item; a length of 0 ends the list.
   dup if declare #locals initialise, else 2drop then ;
: {: ( "args | others -- comment :}" -- ) \ Declare locals; the args come from the stack, in order.
   #locals declare-names 2>r initialise-from,  2r>
   2dup s" |" str= if
      2drop #locals declare-names 2>r
      #locals over ?do 0 postpone literal loop initialise-from,  2r>
   then
   begin closer? 0= while local-name repeat ; immediate compile-only
synonym { {: ( "args | others -- comment }" -- ) immediate compile-only \ Declare locals, like {:.
: locals| ( "names |" -- ) \ Declare locals; the first takes the top item.
   begin local-name 2dup s" |" str= 0= while (local) repeat 2drop ; immediate compile-only
[then]
