with slopes as (
    {{ family_rows('loadings') }}
),

strata as (select * from {{ ref('census_weights', 'variance_strata') }})

-- A rate moves only the weights that no cap or bound holds.
select
    slopes.stratum,
    strata.department,
    slopes.rate_key,
    slopes.slope * if(slopes.acts_through_weights, strata.responsive_share, 1) as loading,
    slopes.rate
from slopes
inner join strata on slopes.stratum = strata.stratum
where strata.responsive_share > 0 or not slopes.acts_through_weights
