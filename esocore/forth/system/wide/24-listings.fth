\ Word lists and memory, shown in Gforth's form.

public

: wordlist-words ( wid -- ) \ List the words of a word list, newest first.
   cr  column off  begin @ ?dup while
      dup name>string  dup 2 + dup column @ + 80 >= if cr column off then column +!  type space
   repeat ;
: words ( -- ) first-list @ wordlist-words ; \ List the words of the first list in the search order.
synonym vlist words ( -- ) \ List the words of the first list in the search order.

synonym .voc .wordlist ( wid -- ) \ Write the name of a word list.
: vocs ( -- ) wordlists @ begin ?dup while dup .wordlist cell+ @ repeat ; \ List the word lists.
: order ( -- ) \ Show the search order, first list first, and then the list that new words join.
   get-order begin ?dup while 1-
      over forth-wordlist = over 0= and if nip ." Root " else swap .wordlist then
   repeat  4 spaces get-current .wordlist ;

private

: .bytes ( c-addr u -- ) \ Write a line of a dump.
   over 0 16 d>text type ." : "
   16 0 ?do
      dup i > if over i + c@ 2 .hex space else 3 spaces then
      i 7 = if ." - " else i 3 and 3 = if space then then
   loop
   bounds ?do i c@ .printable loop cr ;

public

: dump ( addr u -- ) \ Show a region in hexadecimal and as characters.
   cr  begin dup while 2dup 16 umin  dup >r .bytes r> /string repeat 2drop ;
