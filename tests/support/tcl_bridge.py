"""Runs a script in plain tclsh, with stand-ins for OpenSees' commands that pass each call on to OpenSeesPy.

They accept only the forms of OpenSees' Tcl interpreter where it differs from Python's: bodies in braces for a fiber
section and a load pattern, an element's integration as a list, and a test with no count of rises before its last limit.
"""

import subprocess
import sys
from pathlib import Path

from opensees_models.library import load_opensees

STAND_INS = r"""
proc call {args} { puts [join $args \t]; flush stdout; gets stdin reply; return $reply }
proc nested {body commands} {
    foreach name $commands { interp alias {} $name {} call $name }
    uplevel 2 $body
    foreach name $commands { rename $name {} }
}
proc section {kind args} {
    if {$kind ne "Fiber"} { return [call section $kind {*}$args] }
    call section Fiber {*}[lrange $args 0 end-1]
    nested [lindex $args end] {patch fiber}
}
proc pattern {kind tag series body} { call pattern $kind $tag $series; nested $body {load eleLoad} }
proc element {kind tag first second transform integration args} {
    if {$kind ne "forceBeamColumn"} { return [call element $kind $tag $first $second $transform $integration {*}$args] }
    call beamIntegration [lindex $integration 0] $tag {*}[lrange $integration 1 end]
    call element $kind $tag $first $second $transform $tag {*}$args
}
proc test {kind args} {
    if {[llength $args] == 5} { set args [linsert $args 4 [lindex $args 1]] }
    call test $kind {*}$args
}
foreach name {
    wipe model node fix equalDOF rigidDiaphragm mass uniaxialMaterial geomTransf timeSeries loadConst wipeAnalysis
    constraints numberer system algorithm integrator analysis analyze nodeDisp getTime basicForce sectionForce printB
} { interp alias {} $name {} call $name }
source [lindex $argv 0]
set name_file [open name.txt w]
fconfigure $name_file -encoding utf-8 -translation lf
puts -nonewline $name_file $frame_name
close $name_file
"""


def typed(word):
    for kind in (int, float):
        try:
            return kind(word)
        except ValueError:
            continue
    return word


if __name__ == "__main__":
    ops = load_opensees()
    Path("stand_ins.tcl").write_text(STAND_INS)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(["tclsh", "stand_ins.tcl", sys.argv[1]], **pipes) as tcl:
        for line in tcl.stdout:
            name, *words = line.rstrip("\n").split("\t")
            reply = getattr(ops, name)(*map(typed, words))
            print(*(reply if isinstance(reply, list) else [reply]), file=tcl.stdin, flush=True)
    sys.exit(tcl.returncode)
