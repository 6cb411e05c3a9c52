using IcePipeline.Common;
using IcePipeline.Pipeline.Date.Firn;

namespace IcePipeline.Simulation;

/// <summary>Draws scenes from ranges wider than the archive's, so that a model cannot lean on any one look.</summary>
internal static class RandomScenes
{
    // Lengths are drawn in pixels of the paper's pictures, where their effect on tracing is plain.
    private const double RowMetres = 0.025;
    private const double RowSeconds = 0.21e-9;
    private const double ColumnMetres = 14.5;

    public static Scene Draw(ulong seed, int bins, bool asPicture, SnowZone? onlyZone = null)
    {
        var random = new SeededRandom(seed);
        var drawnZone = random.Uniform() switch
        {
            < 0.64 => SnowZone.Dry,
            < 0.82 => SnowZone.DeepDry,
            < 0.92 => SnowZone.Percolation,
            < 0.97 => SnowZone.Ablation,
            _ => SnowZone.None,
        };
        var zone = onlyZone ?? drawnZone;
        var spacingRows = zone switch
        {
            SnowZone.DeepDry => random.LogUniform(5, 11),
            SnowZone.Percolation => random.LogUniform(25, 100),
            _ => random.Chance(0.5) ? random.LogUniform(14, 50) : random.LogUniform(5, 110),
        };
        var radar = DrawRadar(random, bins, asPicture, zone, spacingRows);
        var flight = DrawFlight(random, radar, flattened: asPicture && random.Chance(0.3));
        var site = DrawSite(random, zone, spacingRows, radar, roomRows: (bins - flight.SurfaceBin) * radar.IntervalSeconds / RowSeconds);
        var scene = new Scene(random.NextSeed(), site, radar, flight, asPicture ? DrawStyle(random, radar) : null);
        return zone == SnowZone.Dry ? WithHardships(scene, random, spacingRows) : scene;
    }

    /// <summary>What makes real dry snow hard to date: crusts nearly as bright as summers, melt, dunes, sharp rolls, and leaks.</summary>
    private static Scene WithHardships(Scene scene, SeededRandom random, double spacingRows)
    {
        var site = scene.Site with
        {
            // In 114 real frames traced by Koenig et al. (2016), a year's thickness varies along the frame by 2 to 7% beyond what all years share.
            DuneShare = random.Chance(0.5) ? Math.Min(random.Uniform(0.01, 0.05), 1.2 / spacingRows) : 0,
            MeltShare = random.Chance(0.15) ? random.Uniform(0.05, 0.3) : 0,
            MinorSpreadDb = random.Uniform(1, 2.5),
            MinorPatchinessDb = random.Uniform(1, 3),
        };
        site = random.Uniform() switch
        {
            < 0.35 => site with { MinorDb = random.Uniform(-9, -2), MinorPerYear = random.Uniform(0.7, Math.Clamp(spacingRows / 6, 1, 3)) },
            < 0.45 => site with { MinorDb = random.Uniform(-20, -17) },
            _ => site,
        };
        var sharpRolls = Wander.Draw(random, random.Uniform(0.03, 0.07), random.LogUniform(200, 800));
        return scene with
        {
            Site = site,
            Radar = scene.Radar with { LeakDb = scene.Picture is null && random.Chance(0.1) ? random.Uniform(5, scene.Radar.SurfaceDb) : null },
            Flight = random.Chance(0.15) ? scene.Flight with { RollRadians = sharpRolls } : scene.Flight,
        };
    }

    private static RadarSetup DrawRadar(SeededRandom random, int bins, bool asPicture, SnowZone zone, double spacingRows)
    {
        // The seasons' bins run from 0.83 to 3.19 cm of firn.
        var binRows = random.Chance(asPicture ? 0.7 : 0.25) ? random.Uniform(0.9, 1.1) : random.LogUniform(0.83, 3.19) / 2.5;
        var resolutionRows = Math.Max(binRows, random.LogUniform(1, Math.Clamp(spacingRows / 3.5, 1.5, 6)));
        var repeated = asPicture && random.Chance(0.3) ? random.Uniform(1.5, 9) : 1;
        return new RadarSetup(
            bins,
            IntervalSeconds: binRows * RowSeconds,
            TraceMetres: (random.Chance(0.5) || asPicture ? ColumnMetres : random.LogUniform(5, 30)) / Math.Max(1, repeated / 2.7),
            ResolutionSeconds: resolutionRows * RowSeconds,
            SurfaceDb: random.Uniform(14, 40),
            SidelobeDb: random.Uniform(-38, -16),
            Looks: zone == SnowZone.DeepDry ? random.LogUniform(8, 150) : random.LogUniform(1, 100),
            SpeckleBins: random.Chance(0.35) ? 0 : random.Uniform(0.15, 0.42) * Math.Min(resolutionRows, 3.5) / binRows,
            SpeckleTraces: repeated > 1 || random.Chance(0.6) ? 0 : random.LogUniform(0.4, asPicture ? 2.5 : 1.5),
            repeated,
            GainSpread: random.Chance(0.5) ? 0 : random.Uniform(0, 0.6),
            CoherentLines: random.Chance(0.15) && zone != SnowZone.None ? random.Between(1, 4) : 0,
            Compressed: !asPicture && random.Chance(0.25),
            WindowEnd: random.Chance(0.35) ? (random.Uniform(0.6, 0.95), Wander.Draw(random, random.Uniform(0, 0.05), random.LogUniform(500, 3000))) : null,
            BeyondWindowDb: random.Chance(0.7) ? double.NaN : random.Uniform(-15, -2),
            SurfaceErrorBins: random.Chance(0.3) ? null : random.Normal() * 4);
    }

    private static Flight DrawFlight(SeededRandom random, RadarSetup radar, bool flattened)
    {
        var binsPerRow = RowSeconds / radar.IntervalSeconds;
        var moves = flattened ? 0 : 1;
        var climb = Wander.Draw(random, moves * Math.Min(random.LogUniform(2, 120) * binsPerRow, radar.Bins / 16.0), random.LogUniform(800, 5000));
        var turbulence = Wander.Draw(random, moves * random.LogUniform(0.2, 4) * binsPerRow, random.LogUniform(80, 400));
        var terrain = Wander.Draw(random, moves * random.LogUniform(0.5, 10), random.LogUniform(600, 4000));
        return new Flight(
            new DateOnly(random.Between(2009, 2017), 3, 20).AddDays(random.Between(0, 55)),
            Latitude: random.Uniform(68, 78),
            Longitude: random.Uniform(-45, -36),
            HeadingRadians: random.Uniform(0, 2 * Math.PI),
            SurfaceBin: flattened ? random.Uniform(0.5, 6) : climb.Bound + turbulence.Bound + terrain.Bound + random.Uniform(0.01, 0.1) * radar.Bins,
            climb,
            turbulence,
            terrain,
            RollRadians: Wander.Draw(random, random.Chance(0.15) ? random.Uniform(0.04, 0.1) : 0.01, random.LogUniform(600, 2500)));
    }

    private static Site DrawSite(SeededRandom random, SnowZone zone, double spacingRows, RadarSetup radar, double roomRows)
    {
        var wanted = zone switch
        {
            SnowZone.Dry => random.Chance(0.2) ? random.Between(2, 12) : random.Between(12, 40),
            SnowZone.DeepDry => random.Between(50, 110),
            SnowZone.Percolation => random.Between(2, 6),
            _ => 0,
        };
        var years = Math.Min(wanted, Math.Max(2, (int)(roomRows / spacingRows)));
        var depthRows = Math.Max(1, years) * spacingRows;

        // Accumulation varies as much as tilts the deepest horizon by the drawn slope.
        var driftColumns = random.LogUniform(20, 250);
        var drift = Math.Min(0.2, (zone == SnowZone.DeepDry ? random.LogUniform(0.15, 2) : random.LogUniform(0.04, 1)) * driftColumns / depthRows);

        // A layer is seen by its contrast with the speckle, so contrasts are drawn in multiples of it.
        var speckleDb = RadarSetup.SpeckleDb(radar.Looks);
        double PowerRatioDb(double contrastDb) => 10 * Math.Log10(Math.Pow(10, Math.Clamp(contrastDb, 0.15, 18) / 10) - 1);
        var contrastDb = Math.Max(1.5, random.LogUniform(2, 10) * speckleDb);
        var topDb = Math.Min(radar.SurfaceDb - 2, Math.Max(PowerRatioDb(contrastDb) + 2, radar.SurfaceDb - random.Uniform(3, 16)));
        var fades = zone == SnowZone.DeepDry || (zone == SnowZone.Dry && random.Chance(0.55));
        var bottomDb = PowerRatioDb((fades ? random.Uniform(0.2, 1) : random.Uniform(2.2, 7)) * speckleDb) - (zone == SnowZone.DeepDry ? 6 : 0);

        var firn = new HerronLangway(random.Uniform(241, 255), spacingRows * RowMetres * 0.45, random.Uniform(0.3, 0.38));
        return new Site(
            zone,
            firn,
            years,
            YearSpread: zone == SnowZone.Percolation ? 0.5 : random.Uniform(0.08, spacingRows < 9 ? 0.2 : 0.35),
            Drift: Wander.Draw(random, drift, driftColumns * ColumnMetres),
            FlowMetresPerYear: random.Normal() * driftColumns * ColumnMetres / Math.Max(20, years) * 0.5,
            RoughnessMetres: RowMetres * (zone == SnowZone.Percolation ? random.Uniform(0.8, 2.2) : random.LogUniform(0.05, Math.Min(1.2, spacingRows / 18))),
            CrustDensity: Reflectivity.CrustDensityFor(firn.SurfaceDensity, topDb - radar.SurfaceDb),
            StrengthSpreadDb: random.Uniform(0.7, 2.8),
            PatchinessDb: zone == SnowZone.Percolation ? random.Uniform(2, 5) : random.LogUniform(0.4, 3),
            FlickerDb: random.Uniform(0, Math.Min(3, speckleDb)),
            MinorPerYear: random.Uniform(0, Math.Clamp(spacingRows / 7 - 1, 0, 6)),
            MinorDb: random.Uniform(-17, -8),
            VolumeDb: -PowerRatioDb(contrastDb),
            HoarFraction: random.Chance(0.5) ? 0 : random.Uniform(0.05, 0.4),
            LossDb: Math.Max(2, topDb - bottomDb),
            LossShape: zone == SnowZone.DeepDry ? random.Uniform(0.35, 0.6) : random.Uniform(0.6, 1.4));
    }

    private static PictureStyle DrawStyle(SeededRandom random, RadarSetup radar) => new(
        BlackDb: -random.Uniform(0.8, 5) * RadarSetup.SpeckleDb(radar.Looks),
        WhiteDb: radar.SurfaceDb + random.Uniform(-3, 6),
        Gamma: random.Chance(0.7) ? 1 : random.Uniform(0.7, 1.5),
        DarkLayers: random.Chance(0.3),
        Softening: random.Chance(0.75) ? 0 : random.Uniform(0.3, 0.7));
}
