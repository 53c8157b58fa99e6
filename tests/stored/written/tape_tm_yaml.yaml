# Translated from tm by mcc.
# A blank within the first tape's input or result is written ~.
# `mcc encode` and `mcc decode` apply this encoding.
input: ''
blank: '_'
start state: start
table:
  start:
    ['_', 0, 1, '~']: {L: start_2}
  # line 2
  start_2:
    '_': {write: '~', R: s}
    [0, 1]: {write: '_', L: tidy_reject}
    '~': {R: s}
  # line 3
  s:
    '_': {L: tidy_reject}
    0: {write: 1, L: tidy_accept}
    1: {write: 0, L: tidy_accept}
    '~': {write: '_', L: tidy_reject}
  tidy_accept:
    '_': {L: tidy_accept_2}
    [0, 1, '~']: {write: '_', L: tidy_accept_2}
  tidy_accept_2:
    '_': {R: tidy_accept_3}
    [0, 1, '~']: L
  tidy_accept_3:
    '_': {R: tidy_accept_4}
    [0, 1, '~']: {write: '_', R: tidy_accept_3}
  tidy_accept_4:
    '_': {L: tidy_accept_5}
    [0, 1, '~']: R
  tidy_accept_5:
    '_': {R: halt}
    [0, 1]: {L: tidy_accept_6}
    '~': {write: '_', L: tidy_accept_5}
  tidy_accept_6:
    '_': {R: halt}
    [0, 1, '~']: L
  tidy_reject:
    '_': {R: tidy_reject_2}
    [0, 1, '~']: L
  tidy_reject_2:
    '_': {R: tidy_reject_3}
    [0, 1, '~']: {write: '_', R: tidy_reject_2}
  tidy_reject_3:
    '_': {L: tidy_reject_4}
    [0, 1, '~']: R
  tidy_reject_4:
    [0, 1]: {L: tidy_reject_5}
    '~': {write: '_', L: tidy_reject_4}
  tidy_reject_5:
    [0, 1, '~']: L
  halt:
