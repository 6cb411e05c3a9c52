using IcePipeline.Campaigns.Comparison;

namespace IcePipeline.Campaigns.Viewing;

/// <summary>A stretch of one layer in which every trace has a pick, all seen or all bridged. X and Y are on the viewer's axes.</summary>
internal sealed record LayerLine(int Layer, bool Bridged, List<double> X, List<double> Y);

/// <param name="Y">On the viewer's down axis.</param>
/// <param name="Values">The numbers of its row of layers.csv, by column; 'words' has the rest. Empty cells are left out.</param>
internal sealed record PickReading(int Layer, double Y, Dictionary<string, double> Values, Dictionary<string, string> Words);

/// <summary>One trace's picks, from the top down.</summary>
internal sealed record TraceReading(string Frame, int Trace, double X, IReadOnlyList<PickReading> Picks);

/// <summary>A table's picks on the viewer's axes. The table may be another result's: its picks are then placed by the frames that the two share.</summary>
internal sealed class PlacedPicks
{
    private readonly PickTable table;
    private readonly Placement placement;

    // Frame is the place in the viewed transect; the rows are still the table's.
    private readonly TraceRows[] traces;
    private readonly double[] xs;
    private readonly double usualStep;

    public PlacedPicks(PickTable table, IReadOnlyList<FrameSpan> frames, Placement placement)
    {
        (this.table, this.placement, Frames) = (table, placement, frames);
        var places = frames.Index().DistinctBy(frame => (frame.Item.Id, frame.Item.InputDigest)).ToDictionary(frame => (frame.Item.Id, frame.Item.InputDigest), frame => frame.Index);
        var placeOf = table.Frames.Select((frame, index) => ReferenceEquals(frames, table.Frames) ? index : places.GetValueOrDefault((frame.Id, frame.InputDigest), -1)).ToArray();
        bool Shown(TraceRows trace) => trace.Frame >= 0 && trace.Trace - frames[trace.Frame].FirstTrace is >= 0 and var offset && offset < frames[trace.Frame].Traces;
        traces = [.. table.Traces.Select(trace => trace with { Frame = placeOf[trace.Frame] }).Where(trace => Shown(trace) && double.IsFinite(placement.X(trace)))];
        xs = [.. traces.Select(placement.X)];
        usualStep = xs.Length < 2 ? 0 : xs.Skip(1).Zip(xs, (next, x) => next - x).Order().ElementAt((xs.Length - 1) / 2);
    }

    private IReadOnlyList<FrameSpan> Frames { get; }

    /// <summary>Every trace that has picks, along the track.</summary>
    public IEnumerable<(double X, TraceRows Trace)> Traces => xs.Zip(traces);

    /// <summary>The lines between two places, with no two points of one closer than a step unless it ends there. A gap has no line.</summary>
    public List<LayerLine> Lines(double from, double to, double step)
    {
        var (lines, open) = (new List<LayerLine>(), new Dictionary<int, Pen>());
        for (var (index, end) = (Math.Max(0, IndexAt(from) - 1), Math.Min(xs.Length, IndexAt(to) + 1)); index < end; index++)
        {
            var follows = index > 0 && Follows(index);
            foreach (var pick in table.RowsOf(traces[index]))
            {
                var pen = open.GetValueOrDefault(pick.Layer);
                var joined = follows && pen?.Last == index - 1;
                if (!joined || pen!.Line.Bridged != pick.Bridged)
                {
                    Lift(pen);
                    var before = joined ? pen : null;
                    pen = open[pick.Layer] = new Pen(new LayerLine(pick.Layer, pick.Bridged, [], []));
                    lines.Add(pen.Line);

                    // Where a bridge begins or ends, the two lines meet.
                    Mark(pen, before?.Last ?? index, before?.LastPick ?? pick);
                }
                else if (xs[index] - xs[pen.Marked] >= step)
                {
                    Mark(pen, index, pick);
                }

                (pen.Last, pen.LastPick) = (index, pick);
            }
        }

        open.Values.ToList().ForEach(Lift);
        return lines.FindAll(line => line.X.Count > 0);
    }

    /// <summary>The nearest trace that has picks; null if none has.</summary>
    public TraceReading? At(double x)
    {
        if (xs.Length == 0)
        {
            return null;
        }

        var after = Math.Min(IndexAt(x), xs.Length - 1);
        var index = after > 0 && x - xs[after - 1] < xs[after] - x ? after - 1 : after;
        var trace = traces[index];
        var picks = table.RowsOf(trace).ToArray().Select(pick => new PickReading(pick.Layer, Math.Round(placement.Y(table, trace, pick), 3), table.ValuesOf(pick), table.WordsOf(pick)));
        return new TraceReading(Frames[trace.Frame].Id, trace.Trace, Math.Round(xs[index], 4), [.. picks.Where(pick => double.IsFinite(pick.Y))]);
    }

    private int IndexAt(double x) => Array.BinarySearch(xs, x) is var found && found < 0 ? ~found : found;

    /// <summary>Whether a trace comes straight after the one before, with no trace and no flight missing between.</summary>
    private bool Follows(int index)
    {
        var (before, trace) = (traces[index - 1], traces[index]);
        return trace.Frame == before.Frame
            ? trace.Trace == before.Trace + 1
            : trace.Frame == before.Frame + 1 && trace.Trace == Frames[trace.Frame].FirstTrace
                && before.Trace + 1 == Frames[before.Frame].FirstTrace + Frames[before.Frame].Traces && xs[index] - xs[index - 1] <= 4 * usualStep;
    }

    private void Mark(Pen pen, int index, PickRow pick)
    {
        pen.Marked = index;
        if (placement.Y(table, traces[index], pick) is var y && double.IsFinite(y))
        {
            pen.Line.X.Add(Math.Round(xs[index], 4));
            pen.Line.Y.Add(Math.Round(y, 3));
        }
    }

    private void Lift(Pen? pen)
    {
        if (pen is not null && pen.Marked != pen.Last)
        {
            Mark(pen, pen.Last, pen.LastPick);
        }
    }

    private sealed class Pen(LayerLine line)
    {
        public LayerLine Line => line;

        /// <summary>The trace of the line's last point.</summary>
        public int Marked { get; set; }

        /// <summary>The trace of the layer's last pick.</summary>
        public int Last { get; set; }

        public PickRow LastPick { get; set; }
    }
}
