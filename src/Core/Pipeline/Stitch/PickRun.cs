using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Pipeline.Stitch;

/// <summary>An unbroken run of picks in one frame.</summary>
/// <param name="source">The index of the frame's layer that it is part of.</param>
/// <param name="fellows">All runs of the frame.</param>
/// <param name="firstOfFrame">The first trace that the frame does not share with the one before.</param>
internal sealed class PickRun(TracedLayer picks, int source, Datum datum, IReadOnlyList<PickRun> fellows, int firstOfFrame)
{
    private const double TailColumns = 32;

    public TracedLayer Picks => picks;

    public int Source => source;

    public int FirstTrace => picks.FirstTrace;

    public int LastTrace => picks.EndTrace - 1;

    public double Columns => Mapping.ColumnAt(LastTrace + 0.5) - Mapping.ColumnAt(FirstTrace - 0.5);

    /// <summary>The layer that it was found to be.</summary>
    public Horizon? Horizon { get; set; }

    private PictureMapping Mapping => datum.Outline.Mapping;

    /// <summary>A frame's runs from a trace on, by where they begin and then from the top down.</summary>
    public static List<PickRun> In(TracedFrame frame, int firstTrace, Datum datum)
    {
        var sightings = new List<PickRun>();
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
                    var run = layer.Part(layer.FirstTrace + start, layer.FirstTrace + end);
                    sightings.Add(new PickRun(run, source, datum, sightings, firstTrace));
                }
            }
        }

        return [.. sightings.OrderBy(sighting => sighting.FirstTrace).ThenBy(sighting => sighting.Picks.Bins[0])];
    }

    /// <summary>Rows below the datum. Picks stray where a layer fades, so towards such an end the run's neighbours may outvote it.</summary>
    public double DepthAt(int trace)
    {
        var tail = Math.Min(TailColumns, Columns / 3);
        var from = FirstTrace > firstOfFrame ? Beside(FirstTrace, tail) : FirstTrace;
        var steady = Math.Clamp(trace, from, Math.Max(from, picks.EndTrace < datum.Outline.Traces ? Beside(LastTrace, -tail) : LastTrace));
        if (steady == trace)
        {
            return Measured(trace);
        }

        var depth = Measured(steady);
        var votes = fellows.Where(run => run.FirstTrace <= Math.Min(trace, steady) && run.LastTrace >= Math.Max(trace, steady))
            .OrderBy(run => Math.Abs(run.Picks.BinAt(steady) - picks.BinAt(steady))).Take(3)
            .Select(run => run.Measured(trace) - run.Measured(steady))
            .Concat([0, 0]).Take(3).Order();
        return depth + votes.ElementAt(1);
    }

    /// <summary>The run's trace that lies some columns from another.</summary>
    private int Beside(int trace, double columns) => Math.Clamp((int)Math.Round(Mapping.TraceAt(Mapping.ColumnAt(trace) + columns)), FirstTrace, LastTrace);

    /// <summary>Averaged over a few columns.</summary>
    private double Measured(int trace)
    {
        var (from, to, sum) = (Beside(trace, -2), Beside(trace, 2), 0.0);
        for (var near = from; near <= to; near++)
        {
            sum += datum.RowsBelow(near, picks.BinAt(near));
        }

        return sum / (to - from + 1);
    }
}
