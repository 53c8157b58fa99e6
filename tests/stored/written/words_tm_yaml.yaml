# Translated from swhile by mcc.
# The input and the result are the source's own.
input: ''
blank: '_'
start state: start
table:
  start:
    '_': {L: cons_X1}
    a: {write: b, L: halt}
    b: {L: halt}
  # line 2
  cons_X1:
    ['_', a]: {write: b, L: halt}
    b: {L: halt}
  halt:
