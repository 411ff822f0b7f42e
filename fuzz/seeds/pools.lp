#const n=2*2.
num(1..n). %* a *% block((1;2),3;n,n-1). #show q/2.
