namespace IcePipeline.Pipeline.Date.Years;

/// <summary>Writes a segment's years into the picks of one of its transects.</summary>
internal static class PickYears
{
    /// <param name="soundings">Those that may be dated.</param>
    /// <returns>What dating made of each layer that has a pick here.</returns>
    public static Dictionary<int, LayerAge> Apply(List<Sounding> soundings, IReadOnlyList<int> layers, SnowYear year, SegmentChronology chronology)
    {
        var dated = new HashSet<int>();
        foreach (var part in soundings.GroupBy(sounding => chronology.StretchAt(sounding.AlongMetres)).Where(part => part.Key.Summers > 0))
        {
            var disputed = part.Key.Disputed.Select(chronology.NumberOf).ToHashSet();
            foreach (var sounding in part)
            {
                LayerPick? above = null;
                foreach (ref var pick in sounding.Picks.AsSpan())
                {
                    // Years must run down the trace; a layer that breaks the order here is left undated here.
                    if (chronology.Ages.GetValueOrDefault(pick.Layer)?.Year is { } summer && !(summer >= above?.Year) && !disputed.Contains(pick.Layer))
                    {
                        pick.Year = summer;
                        pick.AccumulationMetresPerYear = (pick.MassMetres - above?.MassMetres) / (above?.Year - summer) ?? double.NaN;
                        above = pick;
                        dated.Add(pick.Layer);
                    }
                }
            }
        }

        var found = dated.Select(layer => chronology.Ages[layer].Year).Append(year.LastSummer + 1).ToHashSet();
        return layers.Select(chronology.Ages.GetValueOrDefault).OfType<LayerAge>().ToDictionary(age => age.Layer, age =>
            age.Year is not null && !dated.Contains(age.Layer) ? age with { Standing = LayerStanding.Undated, Year = null, Probability = null, ByPerson = false }
            : age.Standing == LayerStanding.Counted && !found.Contains(age.Year + 1) ? age with { Standing = LayerStanding.AfterMissedLayer }
            : age);
    }
}
