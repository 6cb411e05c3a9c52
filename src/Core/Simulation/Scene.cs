using IcePipeline.Pipeline.Date.Firn;

namespace IcePipeline.Simulation;

internal enum SnowZone
{
    /// <summary>Yearly layers that fade with depth.</summary>
    Dry,

    /// <summary>Close yearly banding that fades early, and below it a few outstanding years.</summary>
    DeepDry,

    /// <summary>A few bright, rough ice layers.</summary>
    Percolation,

    /// <summary>A surface and nothing under it.</summary>
    Ablation,

    /// <summary>The surface is outside the radar's window: only noise.</summary>
    None,
}

/// <summary>Everything that decides one simulated segment.</summary>
internal sealed record Scene(ulong Seed, Site Site, RadarSetup Radar, Flight Flight, PictureStyle? Picture);

/// <summary>The snow under the track.</summary>
/// <param name="Years">How many yearly horizons reflect.</param>
/// <param name="YearSpread">Standard deviation of the logarithm of a year's accumulation.</param>
/// <param name="Drift">The logarithm of accumulation along the track, shared by all years.</param>
/// <param name="FlowMetresPerYear">Ice flow, which carries older snow's pattern downstream.</param>
/// <param name="CrustDensity">The typical density step at a yearly horizon, in g/cm³.</param>
/// <param name="StrengthSpreadDb">Standard deviation of the years' reflectivity.</param>
/// <param name="PatchinessDb">How much a horizon fades and returns along the track.</param>
/// <param name="FlickerDb">How much it varies from one footprint to the next.</param>
/// <param name="MinorPerYear">Storm crusts a year; they reflect, but are not layers.</param>
/// <param name="MinorDb">Their reflectivity relative to a yearly horizon's.</param>
/// <param name="VolumeDb">Scatter from the grains, relative to a yearly horizon.</param>
/// <param name="HoarFraction">The share of a year's snow, under its horizon, that is coarse and scatters more.</param>
/// <param name="LossDb">Power lost down to the deepest horizon.</param>
/// <param name="LossShape">Loss grows with this power of depth.</param>
internal sealed record Site(
    SnowZone Zone,
    HerronLangway Firn,
    int Years,
    double YearSpread,
    Wander Drift,
    double FlowMetresPerYear,
    double RoughnessMetres,
    double CrustDensity,
    double StrengthSpreadDb,
    double PatchinessDb,
    double FlickerDb,
    double MinorPerYear,
    double MinorDb,
    double VolumeDb,
    double HoarFraction,
    double LossDb,
    double LossShape)
{
    /// <summary>Standard deviation of the storm crusts' reflectivity.</summary>
    public double MinorSpreadDb { get; init; } = 1.5;

    /// <summary>How much a storm crust fades and returns along the track.</summary>
    public double MinorPatchinessDb { get; init; } = 2.5;

    /// <summary>The share of a year's snow, next to each summer, in which no storm crust lies.</summary>
    public double MinorMargin { get; init; } = 0.08;

    /// <summary>How much buried dunes change a year's thickness within a few hundred metres, as a share of it.</summary>
    public double DuneShare { get; init; }

    /// <summary>The share of summers that melted. Each leaves a brighter horizon, and patchy ice lenses in the snow under it.</summary>
    public double MeltShare { get; init; }

    /// <summary>The year of the last flight over this snow, if there are several. An earlier one finds the same layers, less the newest.</summary>
    public int? LastFlownYear { get; init; }

    /// <summary>Measured metres of water in each year, the newest first, in place of drawn ones.</summary>
    public IReadOnlyList<double>? YearlyMetres { get; init; }

    /// <summary>Density in g/cm³ at a depth in metres, in place of Herron and Langway's.</summary>
    public Func<double, double>? DensityProfile { get; init; }

    public double DensityAt(double depthMetres) => DensityProfile?.Invoke(depthMetres) ?? Firn.DensityAt(depthMetres);
}

/// <summary>The radar and its processing.</summary>
/// <param name="ResolutionSeconds">The full width of a reflection at half its power.</param>
/// <param name="SurfaceDb">The surface over the noise floor.</param>
/// <param name="SidelobeDb">The first range sidelobe under the surface's peak.</param>
/// <param name="Looks">Independent pulses averaged in a sample.</param>
/// <param name="SpeckleBins">The range over which speckle is alike, as a Gaussian's sigma.</param>
/// <param name="SpeckleTraces">The same along the track.</param>
/// <param name="RepeatedTraces">How many traces each measurement fills, as in a stretched plot.</param>
/// <param name="GainSpread">How much whole traces differ in level, which draws upright streaks, as a share of the speckle.</param>
/// <param name="CoherentLines">Lines at constant time, from the radar's own electronics.</param>
/// <param name="Compressed">Traces are shifted to cancel the aircraft's climb.</param>
/// <param name="WindowEnd">The share of the bins that hold data, if not all.</param>
/// <param name="BeyondWindowDb">The level past that, under the noise floor; NaN for padding.</param>
/// <param name="SurfaceErrorBins">How far off the file's own surface is; null if it has none.</param>
internal sealed record RadarSetup(
    int Bins,
    double IntervalSeconds,
    double TraceMetres,
    double ResolutionSeconds,
    double SurfaceDb,
    double SidelobeDb,
    double Looks,
    double SpeckleBins,
    double SpeckleTraces,
    double RepeatedTraces,
    double GainSpread,
    int CoherentLines,
    bool Compressed,
    (double Mean, Wander Change)? WindowEnd,
    double BeyondWindowDb,
    double? SurfaceErrorBins)
{
    /// <summary>The power over the noise of the transmitter's leak into the receiver, a line at constant time above the surface; null for none.</summary>
    public double? LeakDb { get; init; }

    /// <summary>The standard deviation of speckle; the root stands in for the trigamma function of the looks.</summary>
    public static double SpeckleDb(double looks) => 4.343 / Math.Sqrt(looks - 0.4);
}

/// <summary>The aircraft's way. Heights are in bins, downwards.</summary>
/// <param name="SurfaceBin">Where the surface lies on average.</param>
internal sealed record Flight(
    DateOnly Date,
    double Latitude,
    double Longitude,
    double HeadingRadians,
    double SurfaceBin,
    Wander Climb,
    Wander Turbulence,
    Wander Terrain,
    Wander RollRadians)
{
    /// <summary>How far along the site's snow the flight begins.</summary>
    public double StartMetres { get; init; }

    /// <summary>The height of the ice sheet under it.</summary>
    public double SurfaceMetres { get; init; } = 2800;
}
