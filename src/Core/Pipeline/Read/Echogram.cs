using IcePipeline.Common;

namespace IcePipeline.Pipeline.Read;

/// <summary>What the samples of an echogram measure.</summary>
internal enum SampleScale
{
    /// <summary>Power in dB.</summary>
    Decibels,

    /// <summary>A picture's grey level, 0 to 255 whatever its bit depth. Layers may be bright or dark.</summary>
    Brightness,
}

/// <summary>One frame as its file holds it. Traces and bins are counted from 0, as stored.</summary>
internal sealed record Echogram
{
    /// <summary>One row a trace and one column a bin; NaN where nothing was measured (zero power, fill values).</summary>
    public required Raster Samples { get; init; }

    public required SampleScale Scale { get; init; }

    public TimeAxis? Time { get; init; }

    public Navigation? Navigation { get; init; }

    /// <summary>The file's own surface in each trace, as a fractional stored bin. It may be NaN, or wrong.</summary>
    public double[]? SurfaceBins { get; init; }

    /// <summary>The season, segment and radar that the file itself names.</summary>
    public Recording Recording { get; init; } = new();

    /// <summary>The kind of file it was read from: mat5, mat73, netcdf, png, tiff or jpeg.</summary>
    public string Format { get; init; } = "";

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public int Traces => Samples.Rows;

    public int Bins => Samples.Columns;
}
