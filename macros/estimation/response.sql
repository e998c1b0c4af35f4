{# ∂ log w / ∂ log d: how closely a household's weight follows its non-response weight. Takes the
   aliases of household_weights and of the bounds in force. #}
{% macro weight_response(weights, bounds) -%}
    case
        when {{ weights }}.at_bound is not null and least(
            abs({{ weights }}.weight - {{ bounds }}.weight_lower),
            abs({{ weights }}.weight - {{ bounds }}.weight_upper)
        ) < 1e-12 then 0
        when {{ weights }}.at_bound is not null or {{ weights }}.is_certainty then 1
        -- The factor that calibration gave the movable part, over g. It is 1 when all may move.
        else greatest(
            1 + (
                {{ weights }}.weight / {{ weights }}.size_factor
                - {{ weights }}.nonresponse_weight * {{ weights }}.locality_factor
            ) / {{ weights }}.movable_weight,
            0
        ) / {{ weights }}.g_factor * {{ weights }}.size_factor
    end
{%- endmacro %}
