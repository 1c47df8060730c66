{{ stamped(ref('int_methodology__valued')) }}
