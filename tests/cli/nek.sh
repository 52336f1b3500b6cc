# --nek: the case that it writes for Nek5000. No test here runs Nek5000.

hand_over() { "$channel" --quiet --overwrite --nek --elements 3,4,3 --order 3 --steps 2 "$@"; }

# has LINE...: out/field.par has each of these lines.
has() {
    for line; do
        grep -qx "$line" out/field.par
    done
}

test_nek_case_of_a_balanced_run_has_the_model() {
    hand_over --model balanced --elements 3,4,5 --order 4 --nu 2e-5 >said 2>&1
    lacks 'Nek5000|field.par' said
    has 'startFrom = field0.f00001' 'viscosity = 2e-05' 'constFlowRate = X' 'meanVelocity = 1'
    has 'userParam01 = 2' 'userParam02 = 0' 'userParam03 = 0.035' 'userParam04 = 0.9'
    grep 'lx1 to 5, lxd to 8 and lelg to 60' out/field.par
    grep 'share/enwm' out/field.par
    for name in enwm.usr enwm.f90; do
        grep -F $name out/field.par
        [ -s "$root/examples/$name" ]
    done
    lacks 'zero.usr|userParam05|not carried' out/field.par

    hand_over --model balanced --law spalding --roughness 0.01 --sgs-constant 0.05 --frame 0.5
    has 'userParam01 = 1' 'userParam02 = 0.01' 'userParam03 = 0.05' 'userParam04 = 0.5'
}

test_nek_case_holds_the_force() {
    hand_over --model balanced --force 0.004
    has 'userParam05 = 0.004'
    lacks 'constFlowRate|meanVelocity' out/field.par
    hand_over --model poly --forcing gradient --re-tau 1000
    has 'viscosity = 5e-05' 'userParam05 = 0.0025' # (1000 nu)^2
    grep -F 'ffx to uparam(5)' out/field.par
    lacks 'constFlowRate|meanVelocity' out/field.par
}

test_nek_case_has_a_step_before_the_first() {
    hand_over --steps 0 --dt 0.02
    has 'dt = 0.02'
    hand_over --steps 0
    has 'dt = 1' 'variableDT = yes' 'targetCFL = 0.5'
    hand_over --steps 1
    near "$(sed -n 's/^dt = //p' out/field.par)" "$(value out time)" 1e-5
}

test_nek_says_what_is_not_carried_over() {
    exits 0 'not carried over to Nek5000: --model --roughness --sgs --filter.' \
        hand_over --model sswm --roughness 0.01 --sgs vreman --filter 0.05
    has '# Not carried over: --model --roughness --sgs --filter'
    grep zero.usr out/field.par
    lacks 'enwm.usr|userParam' out/field.par

    exits 0 'not carried over to Nek5000: --model.' hand_over --model balanced --sgs none
    has '# Not carried over: --model'
    exits 0 'Nek5000: --sgs-wall-share.' hand_over --model balanced --sgs-wall-share 0.5
    hand_over --model poly --sgs none --filter 0 >said 2>&1
    lacks 'not carried' said out/field.par
}

# enwm.usr would force a turbulent law on it.
test_nek_case_of_a_laminar_flow_has_plain_walls() {
    hand_over --model balanced --wall-start 0 --init laminar
    has '# Not carried over: --model --sgs'
    lacks 'enwm.usr|userParam' out/field.par
}

test_nek_refuses_what_its_case_cannot_have() {
    exits 2 'with --pulse' hand_over --pulse 0.5 --pulse-period 4
    exits 2 'with --pulse' hand_over --force 0.004 --pulse 0.5 --pulse-period 4
    exits 2 'with --span-force' hand_over --span-force 0.001
    exits 2 'with --wall-speed' hand_over --wall-speed 1
    [ ! -e out ]
    exits 0 '--elements 3,4,3' hand_over --elements 3,4,2

    "$channel" --quiet --elements 3,4,3 --order 3 --wall-speed 1 --steps 1 --out moving
    fingerprint moving >before
    exits 2 'with --wall-speed' resume moving --nek
    fingerprint moving | cmp - before
}

test_nek_in_an_old_checkpoint_does_not_stop_its_run() {
    craft 3 2 3 2 --model=poly --dt=0.02 --nek --pulse=0.5 --pulse-period=4 </dev/null
    exits 0 'field.par will be no case' resume crafted --steps 2
    exits 0 'field.par will be no case' resume crafted --steps 4 --nek
    [ "$(value crafted steps)" = 4 ]
    grep 'No case.*--pulse' crafted/field.par
    lacks '^[^#]' crafted/field.par
}
