namespace IcePipeline.Pipeline.Stitch;

/// <summary>Joins a segment's frames into transects. It reads frames only as it needs them, and holds one transect at a time.</summary>
internal sealed class TransectAssembler
{
    private readonly string _segmentId;
    private readonly double _lengthMetres;
    private readonly Odometer _odometer = new();
    private readonly LayerFollower? _follower;
    private readonly List<Part> _parts = [];
    private readonly List<string> _warnings = [];
    private int _transects;
    private int _layers;

    private TransectAssembler(string segmentId, TransectSettings settings, bool numberedByPlace) =>
        (_segmentId, _lengthMetres, _follower) = (segmentId, settings.LengthKm * 1000, numberedByPlace ? null : new LayerFollower(settings));

    /// <param name="numberedByPlace">A layer's place in its frame's list says what it is, as with a bed, so none need be followed.</param>
    public static IEnumerable<Transect> Assemble(string segmentId, IEnumerable<SegmentFrame> framesInOrder, TransectSettings settings, bool numberedByPlace = false)
    {
        var assembler = new TransectAssembler(segmentId, settings, numberedByPlace);
        foreach (var transect in framesInOrder.SelectMany(assembler.Add))
        {
            yield return transect;
        }

        if (assembler._parts.Count > 0)
        {
            yield return assembler.Finish();
        }
    }

    private IEnumerable<Transect> Add(SegmentFrame source)
    {
        var frame = _odometer.Place(source);
        var (first, traces) = (frame.FirstTrace, source.Frame.Outline.Traces);
        var joined = first < traces && frame.GapMetres == 0 && _parts.Count > 0;
        var jump = joined ? SurfaceJoins.JumpRows(_parts[^1].Frame.Source.Frame, source.Frame, first) : 0;
        var sightings = first < traces && _follower is not null ? _follower.Follow(source.Frame, first, frame.GapMetres, jump) : [];
        if (first < traces && _parts.Count > 0 && frame.AlongMetres[first] > Limit(_parts[0].Frame, _parts[0].First))
        {
            yield return Finish();
        }

        _warnings.AddRange(frame.Warnings.Concat(source.Frame.Outline.Warnings).Select(warning => $"{source.Id}: {warning}"));
        while (first < traces)
        {
            // A frame with no positions has only a nominal length, which is no reason to cut it in two.
            var limit = _parts.Count > 0 ? Limit(_parts[0].Frame, _parts[0].First) : Limit(frame, first);
            var beyond = frame.Located ? Array.FindIndex(frame.AlongMetres, first + 1, metres => metres > limit) : -1;
            var end = beyond < 0 ? traces : beyond;
            _parts.Add(new Part(frame, first, end, sightings.FindAll(run => run.FirstTrace < end && run.LastTrace >= first), joined ? jump : null));
            if (end < traces)
            {
                yield return Finish();
            }

            first = end;
        }
    }

    private double Limit(PlacedFrame frame, int firstTrace) => frame.AlongMetres[firstTrace] + _lengthMetres;

    private Transect Finish()
    {
        var (numbers, layersOf) = _follower is null ? NumberByPlace() : NumberAsFollowed(_follower);
        var odd = SurfaceJoins.OddFrames([.. _parts.Select(part => part.SurfaceJumpRows)]);
        var pieces = _parts.Select((part, index) =>
        {
            var source = odd[index] ? SurfaceJoins.Doubted(part.Frame.Source) : part.Frame.Source;
            var all = part.Frame.Source.Frame.Outline.Surface is { } surface ? layersOf(part).Prepend(new NumberedLayer(0, surface)) : layersOf(part);
            return new TransectPiece(source, part.First, part.End, part.Frame.AlongMetres, part.Frame.Located, [.. all]);
        }).ToList();
        var transect = new Transect(_segmentId, ++_transects, pieces, numbers, [.. _warnings]);
        _parts.Clear();
        _warnings.Clear();
        _follower?.Release();
        return transect;
    }

    private (List<int> Numbers, Func<Part, IEnumerable<NumberedLayer>> LayersOf) NumberAsFollowed(LayerFollower follower)
    {
        var shown = _parts.SelectMany(part => part.Sightings).Select(run => run.Horizon!).ToHashSet();
        var layers = follower.Layers.Where(shown.Contains).ToList();
        layers.ForEach(layer => layer.Number ??= ++_layers);
        var rank = layers.Index().ToDictionary(layer => layer.Item, layer => layer.Index);
        return (
            layers.ConvertAll(layer => layer.Number!.Value),
            part => part.Sightings.OrderBy(run => rank[run.Horizon!]).Select(run => new NumberedLayer(run.Horizon!.Number!.Value, run.Picks)));
    }

    private (List<int> Numbers, Func<Part, IEnumerable<NumberedLayer>> LayersOf) NumberByPlace()
    {
        static IEnumerable<NumberedLayer> LayersOf(Part part) => part.Frame.Source.Frame.Layers.Select((layer, place) => new NumberedLayer(place + 1, layer))
            .Where(layer => Enumerable.Range(part.First, part.End - part.First).Any(trace => float.IsFinite(layer.Picks.BinAt(trace))));
        return ([.. _parts.SelectMany(LayersOf).Select(layer => layer.Number).Distinct().Order()], LayersOf);
    }

    /// <param name="SurfaceJumpRows">From the part before; null after a gap.</param>
    private sealed record Part(PlacedFrame Frame, int First, int End, List<PickRun> Sightings, double? SurfaceJumpRows);
}
