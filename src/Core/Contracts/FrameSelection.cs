namespace IcePipeline.Contracts;

/// <summary>Which of the input's frames to use. A frame must meet every condition that is given. Names may hold * and ?.</summary>
[GenerateSerializer, Immutable, Alias("frame-selection")]
public sealed record FrameSelection
{
    /// <summary>West, south, east and north, in degrees. A box whose west is greater than its east crosses the 180th meridian.</summary>
    [Id(0)]
    public IReadOnlyList<double>? Bbox { get; init; }

    /// <summary>A GeoJSON file of polygons, in longitude and latitude.</summary>
    [Id(1)]
    public string? Region { get; init; }

    /// <summary>The first day of flight that is included.</summary>
    [Id(2)]
    public DateOnly? StartDate { get; init; }

    /// <summary>The last day of flight that is included.</summary>
    [Id(3)]
    public DateOnly? EndDate { get; init; }

    /// <summary>Such as 2012_Greenland_P3, or its year alone.</summary>
    [Id(4)]
    public IReadOnlyList<string>? Seasons { get; init; }

    /// <summary>Such as 20120330_04.</summary>
    [Id(5)]
    public IReadOnlyList<string>? Segments { get; init; }

    /// <summary>Seasons, segments or frames to leave out.</summary>
    [Id(6)]
    public IReadOnlyList<string>? Exclude { get; init; }
}
