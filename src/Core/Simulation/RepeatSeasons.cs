using IcePipeline.Common;

namespace IcePipeline.Simulation;

/// <summary>One line over the demo's snow, flown in successive springs, so that a grid and a climate model can be checked against known snow.</summary>
internal static class RepeatSeasons
{
    public const int Most = 8;

    /// <summary>The frames are shared out among the seasons, and each season is one segment.</summary>
    public static SimulationSettings Of(SimulationSettings settings, int seasons)
    {
        if (seasons is < 1 or > Most || settings.Frames % seasons != 0)
        {
            throw new UnusableInputException($"Cannot simulate: --seasons must be from 1 to {Most}, and --frames a multiple of it.");
        }

        var demo = DemoScene.Value;
        var scene = demo with
        {
            Seed = SeededRandom.Derive(demo.Seed, settings.Seed),
            Site = demo.Site with { LastFlownYear = demo.Flight.Date.Year },
            Radar = demo.Radar with { Bins = settings.Bins },
        };
        return settings with { FixedScene = scene, SegmentFrames = settings.Frames / seasons };
    }

    /// <summary>The first segment is the last season's, and each one after it is a year earlier.</summary>
    public static Scene Flown(Scene scene, int segment) =>
        scene.Site.LastFlownYear is null ? scene : scene with { Flight = scene.Flight with { Date = scene.Flight.Date.AddYears(-segment) } };
}
