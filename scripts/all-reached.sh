#!/bin/sh
# Reads the output of `gcov -f`, and fails unless each function ran in some object.
awk '
    /^Function/ { name = $2; next }
    name != "" && /^Lines executed:/ { ran[name] += $0 !~ /:0\.00%/ }
    { name = "" }
    END {
        for (name in ran) {
            if (ran[name]) passed++
            else { failed++; print "FAILED no test reaches " name }
        }
        print "reached: " passed + 0 " passed, " failed + 0 " failed"
        exit failed > 0 || passed == 0
    }'
