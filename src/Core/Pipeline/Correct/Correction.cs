using IcePipeline.Common;

namespace IcePipeline.Pipeline.Correct;

internal enum CorrectionAction
{
    /// <summary>The reflector is the summer of a year.</summary>
    Year,

    /// <summary>The reflector is not a summer.</summary>
    Crust,

    /// <summary>The layer is removed: all of it, or with a second point the part between the two.</summary>
    Delete,

    /// <summary>The reflectors at two points are one layer.</summary>
    Join,

    /// <summary>A layer runs through the points.</summary>
    Line,

    /// <summary>The surface runs through the points.</summary>
    Surface,

    /// <summary>The stretch between two points is left out.</summary>
    Reject,

    /// <summary>The stretch between two points is right.</summary>
    Check,

    /// <summary>A frame's picks are those of a file saved by the picker.</summary>
    Layers,
}

/// <summary>A place in the radar data, as layers.csv gives it.</summary>
internal sealed record RadarPoint(string Frame, int Trace, double Bin = 0)
{
    /// <summary>Whether a trace lies at or after this point. The names of a segment's frames sort in the order they were flown.</summary>
    public bool IsAtOrBefore(string frame, int trace) => string.CompareOrdinal(Frame, frame) is var order && (order < 0 || (order == 0 && Trace <= trace));
}

/// <summary>A place in the firn, as a core gives it.</summary>
/// <param name="Date">When the depth was measured. Snow buries the layer, so the depth holds only until the next summer.</param>
internal sealed record CorePoint(double Latitude, double Longitude, double DepthM, DateOnly? Date = null);

/// <summary>What a person knows. It names places in the data and never a layer's number, so it holds for every model and threshold.</summary>
internal sealed record Correction(CorrectionAction Action, IReadOnlyList<RadarPoint> Points)
{
    public const int MostPoints = 100_000;

    public int? Year { get; init; }

    /// <summary>In place of the one point of a year, a crust or a deletion.</summary>
    public CorePoint? Core { get; init; }

    /// <summary>The segment's id in the report. It is needed only where two seasons or radars have frames of one name.</summary>
    public string? Segment { get; init; }

    public string? Note { get; init; }

    /// <summary>The SHA-256 of the picker's file.</summary>
    public string? LayerFile { get; init; }

    /// <summary>The same edit made twice has one id, whatever its note.</summary>
    public string Id() => Digests.OfValues(Action, Points, Year, Core, Segment, LayerFile)[..12];

    /// <summary>Whether a trace lies between the first point and the last, both included.</summary>
    public bool Spans(string frame, int trace) =>
        Points[0].IsAtOrBefore(frame, trace) && new RadarPoint(frame, trace).IsAtOrBefore(Points[^1].Frame, Points[^1].Trace);

    /// <summary>Where it applies, in words.</summary>
    public string Where() => Core is { } core ? FormattableString.Invariant($"{core.Latitude:0.####}, {core.Longitude:0.####}, {core.DepthM:0.###} m down")
        : Action == CorrectionAction.Layers ? Points[0].Frame
        : Points is [var point] ? FormattableString.Invariant($"{point.Frame} trace {point.Trace} bin {point.Bin:0.#}")
        : FormattableString.Invariant($"{Points[0].Frame} trace {Points[0].Trace} to {Points[^1].Frame} trace {Points[^1].Trace}");

    /// <summary>What is wrong with it, as a clause; null if it is well formed.</summary>
    public string? Fault() =>
        !Enum.IsDefined(Action) ? "the action is not known"
        : Points?.Any(point => point is not { Frame.Length: > 0, Trace: >= 0, Bin: >= 0 and < 1e9 }) != false ? "a point needs a frame, and a trace and a bin from 0"
        : Core is not (null or { Latitude: >= -90 and <= 90, Longitude: >= -360 and <= 360, DepthM: > 0 and < 1000 }) ? "a place in a core needs a latitude, a longitude and a depth of up to 1000 m"
        : (Action == CorrectionAction.Year) != (Year is not null) ? "the action year, and no other, takes a year"
        : Year is < 1000 or > 2200 ? "a year needs four digits"
        : (Action == CorrectionAction.Layers) != (LayerFile is { Length: 64 } && LayerFile.All(char.IsAsciiHexDigitLower)) ? "layer files are given as a folder to --corrections"
        : PointsFault();

    private string? PointsFault()
    {
        var (fewest, most) = Action switch
        {
            CorrectionAction.Year or CorrectionAction.Crust or CorrectionAction.Delete when Core is not null => (0, 0),
            CorrectionAction.Year or CorrectionAction.Crust or CorrectionAction.Layers => (1, 1),
            CorrectionAction.Delete => (1, 2),
            CorrectionAction.Line or CorrectionAction.Surface => (2, MostPoints),
            _ => (2, 2),
        };
        var name = Action.ToString().ToLowerInvariant();
        return Core is not null && most > 0 ? $"{name} needs frames and traces, not a place in a core"
            : Points.Count < fewest || Points.Count > most ? $"{name} takes {(fewest == most ? $"{most}" : $"{fewest} to {most}")} points in the radar data, and has {Points.Count}"
            : Action != CorrectionAction.Join && Points.Zip(Points.Skip(1)).Any(pair => !pair.First.IsAtOrBefore(pair.Second.Frame, pair.Second.Trace)) ? "its points must follow each other along the track"
            : null;
    }
}
