{{ config(enabled=builds('sizing')) }}

{{ sized_by(crossed_dimensions()) }}
