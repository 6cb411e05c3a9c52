using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Pipeline.Stitch;

/// <summary>
/// Walks along a segment and says which layer each run of picks is. A frame's edge is no special case: every layer goes out of
/// sight there, and is recognised again as it is after a fade.
/// </summary>
internal sealed class LayerFollower(TransectSettings settings)
{
    private const double LookAheadColumns = 128;

    private readonly LayerStack _layers = new(settings.MaxGapKm * 1000 / Odometer.NominalColumnMetres);
    private Datum? _datum;
    private double _frameStartColumn;
    private double _endColumn;

    /// <summary>From the top down.</summary>
    public IReadOnlyList<Horizon> Layers => _layers.All;

    /// <summary>The frame's runs of picks, each with its layer.</summary>
    /// <param name="surfaceJump">As <see cref="SurfaceJoins.JumpRows"/> gives it.</param>
    public List<PickRun> Follow(TracedFrame frame, int firstTrace, double gapMetres, double surfaceJump)
    {
        var datum = Datum.Of(frame.Outline);
        var sightings = PickRun.In(frame, firstTrace, datum);
        var mapping = frame.Outline.Mapping;
        double ColumnOf(int trace) => _frameStartColumn + mapping.ColumnAt(trace) - mapping.ColumnAt(firstTrace);

        _frameStartColumn = _endColumn + gapMetres / Odometer.NominalColumnMetres;
        _endColumn = ColumnOf(frame.Outline.Traces);
        if (datum.IsSurface || sightings.Count > 0)
        {
            ChangeDatum(datum, firstTrace, surfaceJump);
        }

        _layers.Forget(layer => layer.IsForgottenAt(_frameStartColumn));
        var (starts, ends) = (sightings.ToLookup(run => run.FirstTrace), sightings.ToLookup(run => run.LastTrace));
        var sources = new Dictionary<int, Horizon>();
        foreach (var trace in sightings.SelectMany(run => new[] { run.FirstTrace, run.LastTrace }).Distinct().Order())
        {
            var column = ColumnOf(trace);
            _layers.MoveTo(trace, column);
            if (starts.Contains(trace))
            {
                Rejoin(starts[trace], sources);
                _layers.MoveTo(trace, column);
                Recognise(Arrivals(sightings, trace, mapping), column);
                _layers.MoveTo(trace, column);
                foreach (var run in starts[trace])
                {
                    Show(run.Horizon ?? _layers.Add(run), run);
                    (sources[run.Source], run.Horizon!.LastSeenColumn) = (run.Horizon, column);
                    run.Horizon.SeenColumns += run.Columns;
                }
            }

            foreach (var run in ends[trace])
            {
                run.Horizon!.Showing = null;
            }
        }

        return sightings;
    }

    /// <summary>Frees the layers that neither the latest frame nor any later one can show.</summary>
    public void Release() => _layers.Release(_frameStartColumn);

    private static void Show(Horizon layer, PickRun run) => (layer.Showing, run.Horizon) = (run, layer);

    private void ChangeDatum(Datum datum, int firstTrace, double surfaceJump)
    {
        if (_datum is { } last && (last.Outline.Time is null) == (datum.Outline.Time is null))
        {
            // Without a surface on both sides, only the file's own axis relates two frames.
            var shift = last.IsSurface && datum.IsSurface ? -surfaceJump * datum.RowSize : last.LevelAt(last.Outline.Traces - 1) - datum.LevelAt(firstTrace);
            _layers.Restate(last.RowSize / datum.RowSize, shift / datum.RowSize);
        }
        else
        {
            _layers.Forget(_ => true);
        }

        _datum = datum;
    }

    /// <summary>Runs that the picker gave to one layer stay together, unless that would cross another.</summary>
    private void Rejoin(IEnumerable<PickRun> starting, Dictionary<int, Horizon> sources)
    {
        foreach (var run in starting)
        {
            var (start, end) = _layers.HiddenAround(run);
            if (sources.TryGetValue(run.Source, out var layer) && _layers.Current.IndexOf(layer, start, end - start) >= 0)
            {
                Show(layer, run);
            }
        }
    }

    private void Recognise(List<Arrival> arrivals, double column)
    {
        var current = _layers.Current;
        if (current.TrueForAll(layer => layer.Showing is null))
        {
            Accept(arrivals, _layers.Resume(arrivals, column));
            return;
        }

        var spacing = LayerMatching.Spacing(current);
        foreach (var slot in arrivals.Where(arrival => arrival.AheadColumns == 0).ToLookup(arrival => _layers.HiddenAround(arrival.Sighting)))
        {
            var (start, end) = slot.Key;
            var (top, floor) = (start == 0 ? 0 : current[start - 1].Depth, end == current.Count ? double.PositiveInfinity : current[end].Depth);
            var inside = arrivals.FindAll(arrival => arrival.AheadColumns == 0 ? slot.Contains(arrival) : arrival.Depth > top && arrival.Depth < floor);
            Accept(inside, LayerMatching.Between(top, floor, current[start..end], inside, column, spacing));
        }
    }

    /// <summary>Runs further ahead only help to tell the pattern; each is decided where it begins.</summary>
    private static void Accept(List<Arrival> arrivals, Horizon?[] layers)
    {
        foreach (var (arrival, layer) in arrivals.Zip(layers))
        {
            if (layer is not null && arrival.AheadColumns == 0)
            {
                Show(layer, arrival.Sighting);
            }
        }
    }

    /// <summary>The runs with no layer yet that begin in a trace, and the first to begin at each other depth soon after, from the top down.</summary>
    private static List<Arrival> Arrivals(List<PickRun> sightings, int trace, PictureMapping mapping)
    {
        double ColumnsTo(PickRun run) => mapping.ColumnAt(run.FirstTrace) - mapping.ColumnAt(trace);

        var guides = sightings.Where(run => run.FirstTrace <= trace && run.LastTrace >= trace).Select(run => new Arrival(run, run.DepthAt(trace), 0)).ToList();
        foreach (var run in sightings.Where(run => run.FirstTrace > trace && ColumnsTo(run) <= LookAheadColumns))
        {
            // It is taken back to this trace in proportion to the nearest run that reaches it.
            var depth = run.DepthAt(run.FirstTrace);
            var (there, here) = guides.Where(guide => guide.Sighting.LastTrace >= run.FirstTrace && guide.Depth > 10)
                .Select(guide => (There: guide.Sighting.DepthAt(run.FirstTrace), Here: guide.Depth))
                .DefaultIfEmpty((There: 1, Here: 1)).MinBy(guide => Math.Abs(guide.There - depth));
            var arrival = new Arrival(run, depth * here / Math.Max(1, there), ColumnsTo(run));
            if (guides.TrueForAll(guide => Math.Abs(guide.Depth - arrival.Depth) > 3.5))
            {
                guides.Add(arrival);
            }
        }

        // Averaged depths could swap two runs that all but touch; the picks themselves cannot.
        var arrivals = guides.Where(guide => guide.Sighting.Horizon is null).OrderBy(arrival => arrival.Depth).ToList();
        var starting = new Queue<Arrival>(guides.Where(guide => guide.Sighting.Horizon is null && guide.AheadColumns == 0));
        return arrivals.ConvertAll(arrival => arrival.AheadColumns == 0 ? starting.Dequeue() : arrival);
    }
}
