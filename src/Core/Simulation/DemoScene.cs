using IcePipeline.Pipeline.Date.Firn;

namespace IcePipeline.Simulation;

/// <summary>Dry snow like that near Summit in 2012, flown by a radar like that season's.</summary>
internal static class DemoScene
{
    public static Scene Value { get; } = new(
        Seed: 2012,
        new Site(
            SnowZone.Dry,
            new HerronLangway(TemperatureKelvin: 243, AccumulationMetresPerYear: 0.24, SurfaceDensity: 0.33),
            Years: 24,
            YearSpread: 0.17,
            Drift: new Wander(1, 0.09, 7000),
            FlowMetresPerYear: 40,
            RoughnessMetres: 0.008,
            CrustDensity: 0.09,
            StrengthSpreadDb: 1.2,
            PatchinessDb: 1,
            FlickerDb: 0.8,
            MinorPerYear: 1.5,
            MinorDb: -12,
            VolumeDb: -7,
            HoarFraction: 0.12,
            LossDb: 14,
            LossShape: 1),
        new RadarSetup(
            Bins: 900,
            IntervalSeconds: 0.21e-9,
            TraceMetres: 14.5,
            ResolutionSeconds: 0.45e-9,
            SurfaceDb: 24,
            SidelobeDb: -22,
            Looks: 6,
            SpeckleBins: 0.5,
            SpeckleTraces: 0,
            RepeatedTraces: 1,
            GainSpread: 0.2,
            CoherentLines: 0,
            Compressed: false,
            WindowEnd: null,
            BeyondWindowDb: double.NaN,
            SurfaceErrorBins: 2),
        new Flight(
            new DateOnly(2012, 4, 12),
            Latitude: 71.5,
            Longitude: -39.4,
            HeadingRadians: 0.25,
            SurfaceBin: 130,
            Climb: new Wander(2, 35, 4000),
            Turbulence: new Wander(3, 1.5, 300),
            Terrain: new Wander(4, 4, 2500),
            RollRadians: new Wander(5, 0.015, 2000)),
        Picture: null);
}
