using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date.Stacking;
using IcePipeline.Pipeline.Date.Years;

namespace IcePipeline.Pipeline.Date.Marks;

/// <summary>What a person knows of a layer: that it is the summer of a year, or with no year that it is a crust.</summary>
internal sealed record KnownLayer(int Layer, int? Year);

/// <summary>What the corrections that name reflectors make of a segment's layers. Joins apply first, then deletions, then years and crusts.</summary>
internal sealed class MarkedLayers
{
    private readonly SegmentCorrections _corrections;
    private readonly StackedSegment _stacks;
    private readonly ILookup<Correction, Mark> _marks;
    private readonly Dictionary<int, int> _joinedTo = [];
    private readonly Dictionary<int, Correction> _known = [];
    private readonly ILookup<int, Deletion> _deletions;

    /// <param name="year">Null if the date of the flight is not known.</param>
    public MarkedLayers(StackedSegment stacks, IEnumerable<Mark> marks, SegmentCorrections corrections, SnowYear? year)
    {
        (_stacks, _corrections) = (stacks, corrections);
        _marks = marks.Select(mark => FadedMarks.Resolve(mark, stacks.Blocks)).ToLookup<Mark, Correction>(mark => mark.Correction, ReferenceEqualityComparer.Instance);
        var usable = corrections.Of(CorrectionAction.Year, CorrectionAction.Crust, CorrectionAction.Delete, CorrectionAction.Join).FindAll(correction => IsUsable(correction, year));
        foreach (var join in usable.Where(correction => correction.Action == CorrectionAction.Join))
        {
            var layers = _marks[join].Select(LayerOf).ToList();
            _joinedTo[layers.Max()] = layers.Min();
        }

        usable.ForEach(correction => corrections.Hit(correction, LayerOf(correction), _marks[correction].First().AlongMetres / 1000));
        _deletions = usable.Where(correction => correction.Action == CorrectionAction.Delete).ToLookup(LayerOf, deletion => new Deletion(deletion, DrawnSince(deletion)));
        usable.FindAll(correction => correction.Action is CorrectionAction.Year or CorrectionAction.Crust).ForEach(Know);
        var besideCrusts = _known.Values.Where(correction => correction.Action == CorrectionAction.Crust).SelectMany(correction => _marks[correction])
            .SelectMany(mark => mark.PickedEchoes.Select(echo => (mark.Block, Layer: LayerOf(mark with { Echo = echo })))).ToLookup(each => each.Block, each => each.Layer);
        Blocks = _joinedTo.Count + _deletions.Count + besideCrusts.Count == 0 ? stacks.Blocks : [.. stacks.Blocks.Select((block, at) => Corrected(block, besideCrusts[at]))];
    }

    /// <summary>The segment's blocks, with layers joined and deleted.</summary>
    public IReadOnlyList<StackedBlock> Blocks { get; }

    public IReadOnlyList<KnownLayer> Known => [.. _known.Select(known => new KnownLayer(known.Key, known.Value.Year))];

    /// <summary>The number that a horizon of the stack has after the joins.</summary>
    public int Joined(int layer) => _joinedTo.TryGetValue(layer, out var other) && other != layer ? Joined(other) : layer;

    public bool IsDeleted(int layer, string frame, int trace) => _deletions.Count > 0 && _deletions[layer].Any(deletion => deletion.Removes(frame, trace));

    /// <summary>Notes where a year or a crust differs from what counting alone says.</summary>
    public void NoteOverruled(IReadOnlyDictionary<int, LayerAge> counted)
    {
        foreach (var (layer, correction) in _known)
        {
            if (counted.GetValueOrDefault(layer) is { Standing: not LayerStanding.Undated } age && age.Year != correction.Year)
            {
                _corrections.Overrule(correction, age.Year is { } summer ? $"counting gave it the year {summer}, with a probability of {age.Probability:0.00}" : "counting took it for a crust");
            }
        }
    }

    private int LayerOf(Mark mark) => Joined(_stacks.LayersOfEchoes[mark.Block][mark.Echo!.Value]);

    private int LayerOf(Correction correction) => LayerOf(_marks[correction].First());

    private bool IsDeletedWhole(int layer) => _deletions[layer].Any(deletion => deletion is { IsOfWholeLayer: true, DrawnSince: [] });

    /// <summary>The later lines that draw a deleted layer again.</summary>
    private List<Correction> DrawnSince(Correction deletion) =>
    [
        .. _corrections.Of(CorrectionAction.Delete, CorrectionAction.Line).SkipWhile(correction => !ReferenceEquals(correction, deletion))
            .Where(line => line.Action == CorrectionAction.Line && _marks[line].Any(mark => mark.Echo is not null && LayerOf(mark) == LayerOf(deletion))),
    ];

    private bool IsUsable(Correction correction, SnowYear? year)
    {
        var (marks, core) = (_marks[correction].ToList(), correction.Core);
        if (core is not null && marks.Count == 0)
        {
            // A core is offered to every segment, and most pass nowhere near it.
            return false;
        }

        var youngest = _corrections.Of(CorrectionAction.Year).Where(other => core is not null && other.Core == core with { DepthM = other.Core?.DepthM ?? 0 }).Max(other => other.Year);
        var miss = marks.Count < (correction.Action == CorrectionAction.Join ? 2 : 1) ? "the segment has no such trace"
            : core?.Date is { } drilled && year is not null && (year with { Flown = drilled }).LastSummer != year.LastSummer
                ? "the core's depths are those of another year than the flight's"
            : core is { Date: null } && youngest > year?.LastSummer ? $"the core has the summer of {youngest}, so its depths are those of a later year than the flight's"
            : marks.Exists(mark => mark.Echo is null) ? "no reflector lies within a few bins of the point"
            : correction.Year is not null && year is null ? "the date of the flight is not known"
            : correction.Year > year?.LastSummer ? $"the last summer before the flight is that of {year!.LastSummer}"
            : null;
        if (miss is not null)
        {
            _corrections.Miss(correction, miss);
        }

        return miss is null;
    }

    /// <summary>Of two that say different things of one reflector, the later holds.</summary>
    private void Know(Correction correction)
    {
        var layer = LayerOf(correction);
        if (IsDeletedWhole(layer))
        {
            _corrections.Miss(correction, "its layer is deleted");
            return;
        }

        if (_known.GetValueOrDefault(layer) is { } earlier && earlier.Year != correction.Year)
        {
            _corrections.Miss(earlier, $"the later correction {correction.Id()} names the same reflector");
        }

        _known[layer] = correction;
    }

    /// <summary>Where a block has both of two joined reflectors, the brighter stands for them.</summary>
    private StackedBlock Corrected(StackedBlock block, IEnumerable<int> besideCrusts) => block with
    {
        Reflections =
        [
            .. block.Reflections.GroupBy(each => Joined(each.Layer)).Where(layer => !IsDeletedWhole(layer.Key))
                .Select(layer => layer.MaxBy(each => each.PowerDb) with { Layer = layer.Key, Traced = layer.Any(each => each.Traced), BesideMarkedCrust = besideCrusts.Contains(layer.Key) })
                .OrderBy(each => each.MassMetres),
        ],
    };

    private sealed record Deletion(Correction Correction, List<Correction> DrawnSince)
    {
        public bool IsOfWholeLayer => Correction.Points.Count < 2;

        public bool Removes(string frame, int trace) => (IsOfWholeLayer || Correction.Spans(frame, trace)) && !DrawnSince.Exists(line => line.Spans(frame, trace));
    }
}
