using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Prepare;

/// <summary>What later steps need of a frame once its samples are gone.</summary>
internal sealed record FrameOutline
{
    public required int Bins { get; init; }

    public required TimeAxis? Time { get; init; }

    public required Navigation? Navigation { get; init; }

    public required Recording Recording { get; init; }

    /// <summary>Layer 0; null when the frame shows no surface.</summary>
    public required TracedLayer? Surface { get; init; }

    /// <summary>Why <see cref="Surface"/> may be the wrong echo, as a clause; null if nothing in the frame says so.</summary>
    public string? SurfaceDoubt { get; init; }

    public required PictureMapping Mapping { get; init; }

    /// <summary>The prepared picture for display, row by row at the size of <see cref="Mapping"/>. Layers are bright; 0 is no data.</summary>
    public required byte[] Preview { get; init; }

    /// <summary>Null for a depth sounder, and in frames that an earlier version stored.</summary>
    public PowerPicture? Power { get; init; }

    /// <summary>Each pixel's class, laid out as <see cref="Preview"/> is, if the task keeps a map of them.</summary>
    public byte[]? Classes { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public int Traces => Mapping.Traces;

    /// <summary>A frame's size and navigation with no picture, which is enough to measure the way along the ground.</summary>
    public static FrameOutline Unprepared(Echogram frame) => new()
    {
        Bins = frame.Bins,
        Time = frame.Time,
        Navigation = frame.Navigation,
        Recording = frame.Recording,
        Surface = null,
        Mapping = new PictureMapping(0, frame.Traces, 1, new float[frame.Traces]),
        Preview = [],
        Warnings = [],
    };

    /// <summary>Above WGS-84: the aircraft's height less the range to the surface. NaN where either is not known.</summary>
    public double SurfaceElevationMetres(int trace) => Navigation is null || Time is null || Surface is null
        ? double.NaN
        : Navigation.ElevationMetres[trace] - Time.TwoWayTimeSeconds(trace, Surface.BinAt(trace)) * TimeAxis.LightSpeedMetresPerSecond / 2;

    /// <summary>The surface's row in a column of the prepared picture, seen or not; null when the frame has none.</summary>
    public float? SurfaceRow(int column)
    {
        var trace = Mapping.NearestTrace(column);
        return Surface?.BinAt(trace) is not { } bin ? null : float.IsNaN(bin) ? FramePreparer.AirRows : (float)Mapping.RowAt(trace, bin);
    }
}
