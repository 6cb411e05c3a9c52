using IcePipeline.Common;
using IcePipeline.Pipeline.Date.Firn;

namespace IcePipeline.Simulation;

/// <summary>A place on an ice sheet and its mean climate.</summary>
internal sealed record SnowPlace(double Latitude, double Longitude, double SurfaceMetres, double Celsius, double MetresPerYear);

/// <summary>Scenes for testing dating: dry snow with real years' spread and one to three crusts in each, flown eastwards with four looks and some rolls.</summary>
internal static class CrustyScenes
{
    public const double TraceMetres = 12;
    private const double BinSeconds = 0.157e-9;

    /// <param name="crustDb">How much fainter crusts are than summers, on average.</param>
    /// <param name="years">How many summers reflect; by default those in about 4.5 m of water, and at least nine.</param>
    public static Scene Draw(ulong seed, SnowPlace place, double crustDb, DateOnly flown, int? years = null)
    {
        var random = new SeededRandom(seed);

        // The density of the top metre by Reeh et al. (2005).
        var surfaceDensity = (625 + 18.7 * place.Celsius + 0.293 * place.Celsius * place.Celsius) / 1000;
        var firn = new HerronLangway(273.15 + place.Celsius, place.MetresPerYear, surfaceDensity);
        var site = new Site(
            SnowZone.Dry,
            firn,
            years ?? Math.Clamp((int)(4.5 / place.MetresPerYear), 9, 28),
            YearSpread: 0.23,
            Drift: Wander.Draw(random, random.Uniform(0.02, 0.07), random.LogUniform(1000, 4000)),
            FlowMetresPerYear: random.Uniform(-20, 20),
            RoughnessMetres: random.Uniform(0.003, 0.012),
            CrustDensity: Reflectivity.CrustDensityFor(surfaceDensity, random.Uniform(-13, -9)),
            StrengthSpreadDb: random.Uniform(1.2, 2.2),
            PatchinessDb: random.Uniform(1, 2),
            FlickerDb: 1,
            MinorPerYear: 2,
            MinorDb: -crustDb,
            VolumeDb: random.Uniform(-13, -9),
            HoarFraction: 0,
            LossDb: random.Uniform(10, 16),
            LossShape: random.Uniform(0.7, 1.1))
        {
            MinorSpreadDb = random.Uniform(1.2, 2.2),
            MinorPatchinessDb = random.Uniform(1, 2.5),
            MinorMargin = random.Uniform(0.08, 0.25),
            DuneShare = random.Uniform(0.01, 0.03),
        };

        // A metre of water takes about 135 bins, and a long run of thick years must still fit.
        var radar = DemoScene.Value.Radar with
        {
            Bins = 220 + (int)(165 * site.Years * place.MetresPerYear),
            IntervalSeconds = BinSeconds,
            TraceMetres = TraceMetres,
            ResolutionSeconds = random.Uniform(0.4e-9, 0.6e-9),
            SurfaceDb = random.Uniform(31, 35),
            SidelobeDb = random.Uniform(-35, -25),
            Looks = 4,
        };
        var flight = new Flight(
            flown,
            place.Latitude,
            place.Longitude,
            HeadingRadians: Math.PI / 2,
            SurfaceBin: 110,
            Climb: Wander.Draw(random, 20, 3000),
            Turbulence: Wander.Draw(random, 1.5, 300),
            Terrain: Wander.Draw(random, 4, 2000),
            RollRadians: Wander.Draw(random, random.Uniform(0.02, 0.06), random.LogUniform(400, 1500)))
        {
            SurfaceMetres = place.SurfaceMetres,
        };
        return new Scene(random.NextSeed(), site, radar, flight, Picture: null);
    }

    /// <summary>The same snow, flown some years before the scene and again in it. The earlier flight starts elsewhere, with another radar and other rolls.</summary>
    public static (Scene Earlier, Scene Later) FlownTwice(Scene scene, int yearsApart)
    {
        const double startMetres = 330;
        var later = scene with { Site = scene.Site with { LastFlownYear = scene.Flight.Date.Year } };
        var (latitude, longitude) = Geodesy.Step(scene.Flight.Latitude, scene.Flight.Longitude, scene.Flight.HeadingRadians, startMetres);
        var flight = scene.Flight with
        {
            Date = scene.Flight.Date.AddYears(-yearsApart),
            Latitude = latitude,
            Longitude = longitude,
            StartMetres = startMetres,
            RollRadians = scene.Flight.RollRadians with { Seed = scene.Flight.RollRadians.Seed + 1 },
        };
        return (later with { Flight = flight, Radar = scene.Radar with { IntervalSeconds = 1.2 * scene.Radar.IntervalSeconds, Looks = 3 } }, later);
    }
}
