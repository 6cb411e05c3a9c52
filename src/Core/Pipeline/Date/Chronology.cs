using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Date;

/// <summary>What counting made of a layer.</summary>
internal enum LayerStanding
{
    /// <summary>Counting is not safe at its depth, or in its snow.</summary>
    Undated,
    Counted,

    /// <summary>The user gave its year.</summary>
    Tied,

    /// <summary>Counted, but by the spacing at least one year above it left no layer.</summary>
    AfterMissedLayer,

    /// <summary>By the spacing it is a second layer within one year.</summary>
    Doubled,
}

/// <param name="Probability">That <paramref name="Year"/> is right.</param>
internal sealed record LayerAge(int Layer, LayerStanding Standing, int? Year = null, double? Probability = null);

/// <summary>Dates a transect's layers, and writes each pick's year and accumulation into its sounding.</summary>
internal static class Chronology
{
    // Short enough to lie in one snow zone, and long enough for a faded layer to show somewhere.
    private const double StretchMetres = 25_000;
    private const double SafeProbability = 0.85;

    /// <param name="ties">Those for this transect's segment.</param>
    public static Dictionary<int, LayerAge> Date(List<Sounding> soundings, SnowYear year, IReadOnlyList<TiePoint> ties, ISet<string> notes)
    {
        var tiedAges = ties.Where(tie => tie.Year <= year.LastSummer).DistinctBy(tie => tie.Layer).ToDictionary(tie => tie.Layer, tie => year.LastSummer + 1 - tie.Year);
        if (tiedAges.Count < ties.Distinct().Count())
        {
            notes.Add("A tie point was not used: it is younger than the last summer before the flight, or its layer has another.");
        }

        var (votes, countable) = (new Dictionary<int, Dictionary<int, double>>(), new List<Sounding>());
        foreach (var stretch in Stretches(soundings))
        {
            var column = FirnColumn.Of(stretch);
            int? TiedAge(ColumnHorizon horizon) => horizon.Layers.Where(tiedAges.ContainsKey).Select(layer => (int?)tiedAges[layer]).FirstOrDefault();
            if (LayerCounting.Count(column, year.SinceSummerYears, TiedAge) is not { } ages)
            {
                notes.UnionWith(column.Count == 0 ? [] : [column.Any(horizon => TiedAge(horizon) is not null)
                    ? "The tie points contradict each other or the order of the layers, so some or all of the transect is not dated."
                    : "Some or all of the transect is not dated: its layers are too few or too uneven to count as years, as in a percolation zone. Tie points can date it."]);
                continue;
            }

            countable.AddRange(stretch);
            foreach (var (horizon, probabilities) in column.Zip(ages))
            {
                foreach (var tally in horizon.Layers.Select(layer => votes[layer] = votes.GetValueOrDefault(layer) ?? []))
                {
                    foreach (var (age, probability) in probabilities.Index().Where(entry => entry.Item > 1e-4))
                    {
                        tally[age] = tally.GetValueOrDefault(age) + probability * horizon.Coverage * stretch.Length;
                    }
                }
            }
        }

        var layers = votes.ToDictionary(layer => layer.Key, layer => Decide(layer.Key, layer.Value, year, tiedAges.ContainsKey(layer.Key)));
        countable.ForEach(sounding => Apply(sounding.Picks, layers));
        var found = layers.Values.Select(age => age.Year).Append(year.LastSummer + 1).ToHashSet();
        return layers.ToDictionary(layer => layer.Key, layer =>
            layer.Value is { Standing: LayerStanding.Counted } age && !found.Contains(age.Year + 1) ? age with { Standing = LayerStanding.AfterMissedLayer } : layer.Value);
    }

    private static IEnumerable<Sounding[]> Stretches(List<Sounding> soundings)
    {
        var (start, length) = (soundings[0].AlongMetres, soundings[^1].AlongMetres - soundings[0].AlongMetres + 1);
        var count = Math.Max(1, Math.Round(length / StretchMetres));
        return soundings.GroupBy(sounding => (int)((sounding.AlongMetres - start) / length * count), (_, stretch) => stretch.ToArray());
    }

    private static LayerAge Decide(int layer, Dictionary<int, double> votes, SnowYear year, bool tied)
    {
        var (age, weight) = votes.MaxBy(vote => vote.Value);
        var probability = weight / votes.Values.Sum();
        return age == 0 ? new LayerAge(layer, probability >= 0.5 ? LayerStanding.Doubled : LayerStanding.Undated)
            : probability < SafeProbability ? new LayerAge(layer, LayerStanding.Undated)
            : new LayerAge(layer, tied ? LayerStanding.Tied : LayerStanding.Counted, year.LastSummer + 1 - age, Math.Round(probability, 3));
    }

    private static void Apply(LayerPick[] picks, Dictionary<int, LayerAge> layers)
    {
        LayerPick? above = null;
        foreach (ref var pick in picks.AsSpan())
        {
            // Years must run down the trace; a layer that breaks the order here is left undated here.
            if (layers.GetValueOrDefault(pick.Layer)?.Year is { } year && !(year >= above?.Year))
            {
                pick.Year = year;
                pick.AccumulationMetresPerYear = (pick.MassMetres - above?.MassMetres) / (above?.Year - year) ?? double.NaN;
                above = pick;
            }
        }
    }
}
