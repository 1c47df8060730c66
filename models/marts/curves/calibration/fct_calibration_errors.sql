{{ stamped(ref('int_calibration__repriced')) }}
