using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Pipeline.Correct;

/// <summary>What a correction did in one segment.</summary>
/// <param name="Layer">The number of the layer that it named, in this result.</param>
/// <param name="Km">Along the segment.</param>
/// <param name="Overruled">What the result would have said without it, as a clause.</param>
/// <param name="Miss">Why it changed nothing, as a clause; null if it was applied.</param>
internal sealed record CorrectionHit(string Id, string Segment, int? Layer = null, double? Km = null, string? Overruled = null, string? Miss = null);

/// <summary>A person's verdict on a stretch of track.</summary>
internal enum Verdict
{
    None,
    Checked,
    Rejected,
}

/// <summary>The corrections that may apply to one segment, the oldest first, and a record of what each did.</summary>
/// <param name="readLayerFile">Gives the bytes of a picker's file by its digest.</param>
internal sealed class SegmentCorrections(string segment, IReadOnlyList<Correction> corrections, Func<string, byte[]> readLayerFile)
{
    private readonly Dictionary<Correction, CorrectionHit> _hits = new(ReferenceEqualityComparer.Instance);
    private readonly ILookup<CorrectionAction, (int Order, Correction Correction)> _byAction = corrections.Index().ToLookup(each => each.Item.Action, each => (each.Index, each.Item));

    public IReadOnlyList<CorrectionHit> Hits => [.. corrections.Select(_hits.GetValueOrDefault).OfType<CorrectionHit>()];

    public static SegmentCorrections None() => new("", [], _ => []);

    /// <summary>Those of a campaign that reach one of a segment's frames, and those that name a place in a core.</summary>
    public static List<Correction> Select(IEnumerable<Correction> campaign, string segment, IReadOnlyCollection<string> frames)
    {
        var (first, last, known) = (frames.Min(StringComparer.Ordinal)!, frames.Max(StringComparer.Ordinal)!, frames.ToHashSet());

        // A segment's id gains a suffix when another season or radar with the same frame names joins the campaign.
        static bool Extends(string id, string other) => id == other || id.StartsWith($"{other}--", StringComparison.Ordinal);
        return
        [
            .. from correction in campaign
               where correction.Segment is not { } named || Extends(segment, named) || Extends(named, segment)
               where correction.Core is not null || correction.Points.Any(point => known.Contains(point.Frame)) || (correction.Spans(first, 0) && correction.Spans(last, 0))
               select correction,
        ];
    }

    public List<Correction> Of(params CorrectionAction[] actions) => [.. actions.SelectMany(action => _byAction[action]).OrderBy(each => each.Order).Select(each => each.Correction)];

    public byte[] LayerFileOf(Correction correction) => readLayerFile(correction.LayerFile!);

    /// <summary>The verdict in each trace of a frame. The later of two wins.</summary>
    public Func<int, Verdict> VerdictsIn(string frame)
    {
        var verdicts = Of(CorrectionAction.Check, CorrectionAction.Reject).FindAll(each => each.Spans(frame, each.Points[0].Frame == frame ? each.Points[0].Trace : 0));
        return verdicts.Count == 0 ? _ => Verdict.None : trace =>
        {
            var spanning = verdicts.FindAll(each => each.Spans(frame, trace));
            spanning.ForEach(each => Hit(each));
            return spanning is not [.., var last] ? Verdict.None : last.Action == CorrectionAction.Check ? Verdict.Checked : Verdict.Rejected;
        };
    }

    public void Hit(Correction correction, int? layer = null, double? km = null)
    {
        if (_hits.GetValueOrDefault(correction) is not { Miss: null } || layer is not null)
        {
            _hits[correction] = new CorrectionHit(correction.Id(), segment, layer, km is { } along && double.IsFinite(along) ? Math.Round(along, 3) : null);
        }
    }

    /// <summary>Gives a distance to the hits of lines and stretches that begin in a piece of the track.</summary>
    public void NoteDistances(TransectPiece piece)
    {
        foreach (var (correction, hit) in _hits.Where(each => each.Value is { Km: null, Miss: null } && piece.Located && each.Key.Points is [var first, ..] && first.Frame == piece.Source.Id).ToList())
        {
            _hits[correction] = hit with { Km = Math.Round(piece.AlongMetres[Math.Min(correction.Points[0].Trace, piece.AlongMetres.Length - 1)] / 1000, 3) };
        }
    }

    public void Miss(Correction correction, string why) => _hits[correction] = new CorrectionHit(correction.Id(), segment, Miss: why);

    public void Overrule(Correction correction, string what) => _hits[correction] = _hits[correction] with { Overruled = what };
}
