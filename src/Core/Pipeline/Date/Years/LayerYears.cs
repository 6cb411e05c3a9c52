using IcePipeline.Pipeline.Date.Counting;
using IcePipeline.Pipeline.Date.Flights;

namespace IcePipeline.Pipeline.Date.Years;

/// <summary>Gives each layer of a segment one year, or none: the stretches' counts are pooled, and other flights are then consulted.</summary>
internal sealed class LayerYears
{
    // A layer is marked as a crust from this probability.
    private const double SureCrust = 0.75;

    private readonly SnowYear _year;
    private readonly Dictionary<int, LayerAge> _ages = [];
    private readonly Dictionary<int, AgeOdds> _odds = [];
    private readonly Dictionary<int, DatingDoubt> _withheld = [];
    private readonly SortedSet<string> _disagreeing = new(StringComparer.Ordinal);

    public LayerYears(IEnumerable<CountedStretch> stretches, SnowYear year, Predicate<int> isKnown, IReadOnlyList<FlightMeeting> meetings)
    {
        _year = year;
        var opinions =
            from stretch in stretches
            from opinion in stretch.Opinions()
            group (opinion.Odds, opinion.WithoutClimate, opinion.Blocks, stretch.SafeProbability) by opinion.Layer;
        foreach (var layer in opinions)
        {
            Pool(layer.Key, [.. layer], isKnown(layer.Key));
        }

        Consult(meetings);
    }

    public IReadOnlyDictionary<int, LayerAge> Ages => _ages;

    /// <summary>The layers that a count dated and that lost their year, and why.</summary>
    public IReadOnlyDictionary<int, DatingDoubt> Withheld => _withheld;

    /// <summary>The segments that give some of these layers other years.</summary>
    public IReadOnlyCollection<string> Disagreeing => _disagreeing;

    /// <summary>
    /// Stretches see the same years of snow, so their counts are averaged, not multiplied as if they were independent.
    /// A sure count weighs far more than an open one, which lets a year be carried along its layer.
    /// </summary>
    private void Pool(int layer, List<(AgeOdds Odds, AgeOdds WithoutClimate, int Blocks, double Safe)> opinions, bool known)
    {
        var weights = opinions.ConvertAll(opinion => opinion.Blocks / (1.02 - opinion.Odds.Certainty));
        var (odds, withoutClimate) = (_odds[layer] = new AgeOdds(), new AgeOdds());
        foreach (var (opinion, weight) in opinions.Zip(weights))
        {
            odds.Add(opinion.Odds, weight);
            withoutClimate.Add(opinion.WithoutClimate, weight);
        }

        var safe = opinions.Zip(weights, (opinion, weight) => opinion.Safe * weight).Sum() / weights.Sum();
        var age = odds.Best > 0 && odds.Certainty >= safe
            ? new LayerAge(layer, known ? LayerStanding.Tied : LayerStanding.Counted, _year.LastSummer + 1 - odds.Best, Math.Round(odds.Certainty, 3))
            : new LayerAge(layer, odds.Of(0) >= Math.Max(SureCrust, safe - 0.05) ? LayerStanding.Doubled : LayerStanding.Undated);
        _ages[layer] = age with
        {
            SummerProbability = odds.Of(CountPaths.Uncounted) < 0.5 ? Math.Round(odds.Summer / (odds.Summer + odds.Of(0)), 3) : null,
            ClimateReliance = age.Year is null ? 0 : Math.Round(Math.Max(0, odds.Certainty - withoutClimate.Of(odds.Best)), 3),
            ByPerson = known && age.Standing != LayerStanding.Undated,
        };
        if (age.Year is null && opinions.Where(opinion => opinion.Odds.Best > 0 && opinion.Odds.Certainty >= opinion.Safe).DistinctBy(opinion => opinion.Odds.Best).Count() > 1)
        {
            _withheld[layer] = DatingDoubt.StretchesDisagree;
        }
    }

    /// <summary>
    /// A year stands unless most of the other flights contradict it, and one that was counted from a person's year gives way only to
    /// another person's. An undated layer takes a year on which the other flights agree.
    /// </summary>
    private void Consult(IReadOnlyList<FlightMeeting> meetings)
    {
        var tied = _ages.Values.Any(age => age.Standing == LayerStanding.Tied);
        foreach (var layer in meetings.SelectMany(meeting => meeting.Years.Select(each => (Layer: each.Key, meeting.Segment, meeting.IsTied, Age: each.Value))).GroupBy(each => each.Layer))
        {
            var (own, offered) = (_ages.GetValueOrDefault(layer.Key), layer.First().Age);
            var against = layer.Where(other => other.Age.Year != (own?.Year ?? offered.Year)).ToList();
            if (own?.Year is not null)
            {
                _disagreeing.UnionWith(against.Select(other => other.Segment));
                if (own.Standing != LayerStanding.Tied && (against.Exists(other => other.IsTied) || (!tied && 2 * against.Count > layer.Count())))
                {
                    _ages[layer.Key] = own with { Standing = LayerStanding.Undated, Year = null, Probability = null };
                    _withheld[layer.Key] = DatingDoubt.FlightsDisagree;
                }
            }
            else if (against.Count == 0 && _odds.GetValueOrDefault(layer.Key)?.Rejects(_year.LastSummer + 1 - offered.Year!.Value) != true)
            {
                _ages[layer.Key] = offered with { Layer = layer.Key, Standing = LayerStanding.Carried, ByPerson = false };
            }
        }
    }
}
