using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Pipeline.Date;

/// <summary>One layer in one trace. What is not known is NaN, or null.</summary>
internal record struct LayerPick(int Layer, double Bin, float Confidence, bool Bridged, double SecondsBelowSurface, double DepthMetres, double MassMetres)
{
    /// <summary>Whether a person placed it.</summary>
    public bool Drawn { get; init; }

    /// <summary>The summer in which the layer formed.</summary>
    public int? Year { get; set; }

    /// <summary>Metres of water a year, between this layer and the next dated one above it. The part of a year above the youngest has none.</summary>
    public double AccumulationMetresPerYear { get; set; } = double.NaN;
}

/// <summary>One trace of a transect, with its picks from the top down.</summary>
/// <param name="AlongMetres">From the start of the segment. It is only nominal unless <paramref name="Measured"/>.</param>
/// <param name="Firn">Null where there is no depth scale.</param>
internal sealed record Sounding(TransectPiece Piece, int Trace, double AlongMetres, bool Measured, LocalFirn? Firn, LayerPick[] Picks)
{
    /// <summary>What a person said of the stretch that it lies in.</summary>
    public Verdict Verdict { get; set; }

    public double DistanceKm => Measured ? AlongMetres / 1000 : double.NaN;

    public double Latitude => Piece.Outline.Navigation is { } way && way.HasPosition(Trace) ? way.LatitudeDegrees[Trace] : double.NaN;

    public double Longitude => Piece.Outline.Navigation is { } way && way.HasPosition(Trace) ? way.LongitudeDegrees[Trace] : double.NaN;

    public double GpsTimeSeconds => Piece.Outline.Navigation?.GpsTimeSeconds[Trace] ?? double.NaN;

    /// <summary>Above WGS-84.</summary>
    public double SurfaceElevationMetres => Piece.Outline.SurfaceElevationMetres(Trace);

    /// <summary>The echo's power at a pick, in the file's own decibels.</summary>
    public double PowerDb(in LayerPick pick) => Piece.Outline.Power?.MeasuredAt(Piece.Outline.Mapping, Trace, pick.Bin) ?? double.NaN;

    public double TwoWayTimeSeconds(in LayerPick pick) => Piece.Outline.Time?.TwoWayTimeSeconds(Trace, pick.Bin) ?? double.NaN;
}
