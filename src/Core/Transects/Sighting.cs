using IcePipeline.Layers;

namespace IcePipeline.Transects;

/// <summary>An unbroken run of picks in one frame.</summary>
/// <param name="source">The index of the frame's layer that it is part of.</param>
internal sealed class Sighting(TracedLayer picks, int source, Datum datum)
{
    public TracedLayer Picks => picks;

    public int Source => source;

    public int FirstTrace => picks.FirstTrace;

    public int LastTrace => picks.EndTrace - 1;

    public double Columns => picks.Bins.Length / datum.Outline.Mapping.TracesPerColumn;

    /// <summary>The layer that it was found to be.</summary>
    public Horizon? Horizon { get; set; }

    /// <summary>A frame's runs from a trace on, by where they begin and then from the top down.</summary>
    public static List<Sighting> In(TracedFrame frame, int firstTrace, Datum datum)
    {
        var sightings = new List<Sighting>();
        foreach (var (source, layer) in frame.Layers.Index())
        {
            for (var end = Math.Max(0, firstTrace - layer.FirstTrace); end < layer.Bins.Length; end++)
            {
                var start = end;
                while (end < layer.Bins.Length && float.IsFinite(layer.Bins[end]))
                {
                    end++;
                }

                if (end > start)
                {
                    var run = new TracedLayer(layer.FirstTrace + start, layer.Bins[start..end], layer.Confidence[start..end], layer.Bridged[start..end]);
                    sightings.Add(new Sighting(run, source, datum));
                }
            }
        }

        return [.. sightings.OrderBy(sighting => sighting.FirstTrace).ThenBy(sighting => sighting.Picks.Bins[0])];
    }

    /// <summary>Rows below the datum, averaged over a few columns.</summary>
    public double DepthAt(int trace)
    {
        var reach = (int)Math.Ceiling(2 * datum.Outline.Mapping.TracesPerColumn);
        var (from, to, sum) = (Math.Max(FirstTrace, trace - reach), Math.Min(LastTrace, trace + reach), 0.0);
        for (var near = from; near <= to; near++)
        {
            sum += datum.RowsBelow(near, picks.BinAt(near));
        }

        return sum / (to - from + 1);
    }
}
