using IcePipeline.Common;

namespace IcePipeline.Simulation.Sounder;

internal enum IceSetting
{
    /// <summary>Thick, layered ice with an echo-free zone.</summary>
    Interior,

    /// <summary>A steep bed that may reach the surface, among clutter.</summary>
    Mountains,

    /// <summary>Thin ice with a bright base, afloat or nearly so.</summary>
    Shelf,
}

/// <summary>Draws scenes. The ranges were chosen by eye, beside three published CReSIS pictures, and then widened.</summary>
internal static class RandomSounderScenes
{
    public static SounderScene Draw(ulong seed, bool asPicture, IceSetting? setting = null)
    {
        var random = new SeededRandom(seed);
        var ice = setting ?? random.Uniform() switch { < 0.42 => IceSetting.Interior, < 0.76 => IceSetting.Mountains, _ => IceSetting.Shelf };
        var terrain = DrawTerrain(random, ice);
        var surface = DrawSurface(random, ice);
        var bed = random.Chance(0.05) ? null : DrawBed(random, ice);
        var receiver = DrawReceiver(random, terrain, surface.PeakDb);
        return new SounderScene(random.NextSeed(), terrain, surface, DrawLayers(random, ice, surface.PeakDb), bed, DrawClutter(random, ice), receiver)
        {
            Picture = asPicture ? DrawStyle(random, surface.PeakDb) : null,
        };
    }

    private static Terrain DrawTerrain(SeededRandom random, IceSetting ice)
    {
        var surface = random.Chance(0.75) ? random.Uniform(6, 40) : random.Uniform(40, 90);
        var room = SounderScene.Depth - surface;
        var (thickness, relief, length, persistence) = ice switch
        {
            IceSetting.Interior => (room * random.Uniform(0.4, 0.85), random.LogUniform(2, 14), random.Uniform(40, 120), random.Uniform(0.35, 0.62)),
            IceSetting.Mountains => (room * random.Uniform(0.2, 0.62), random.Uniform(12, 42), random.Uniform(35, 90), random.Uniform(0.4, 0.6)),
            _ => (random.Uniform(10, 55), random.LogUniform(1, 7), random.Uniform(30, 100), random.Uniform(0.35, 0.8)),
        };
        Wander[] hills = [.. Enumerable.Range(0, 6).Select(scale => Wander.Draw(random, relief * Math.Pow(persistence, scale), length / Math.Pow(2.2, scale)))];
        var swell = Wander.Draw(random, Math.Min(0.28 * surface, random.LogUniform(0.3, ice == IceSetting.Shelf ? 3 : 12)), random.Uniform(25, 120));
        var roughness = Wander.Draw(random, random.LogUniform(0.03, 0.5), random.Uniform(2, 12));
        var steps = Wander.Draw(random, ice == IceSetting.Shelf && random.Chance(0.4) ? random.Uniform(1.5, 4) : 0, random.Uniform(30, 80));
        return new Terrain(surface, swell, roughness, thickness, hills, random.Chance(0.6), steps, random.Chance(0.5) ? 0 : random.Uniform(0, 50));
    }

    private static SurfaceEcho DrawSurface(SeededRandom random, IceSetting ice)
    {
        var peak = random.Uniform(55, 110);
        var fall = ice == IceSetting.Interior ? random.Uniform(0.6, 1.6) : random.LogUniform(0.2, 1.1);
        var tail = new Tail((float)(peak * random.Uniform(0.18, 0.42)), (float)random.LogUniform(0.7, 4), (float)fall);
        var multipleTail = new Tail((float)random.Uniform(15, 40), (float)random.LogUniform(0.5, 3), (float)random.Uniform(0.3, 2));
        var multipleLoss = random.Chance(0.7) ? peak * random.Uniform(0.35, 0.75) : 200;
        var shoulder = random.Chance(0.5) ? random.Uniform(1, 4) : 0;
        var change = Wander.Draw(random, random.Uniform(1, 6), random.LogUniform(10, 80));
        return new SurfaceEcho(peak, change, tail, multipleLoss, multipleTail, shoulder, Wander.Draw(random, random.Uniform(0, 0.7), random.Uniform(10, 40)));
    }

    private static Layering DrawLayers(SeededRandom random, IceSetting ice, double surfaceDb)
    {
        var seen = ice == IceSetting.Interior || random.Chance(0.4);
        var (top, bottom) = seen ? (surfaceDb * random.Uniform(0.4, 0.7), random.Uniform(7, 22)) : (-50, -50);
        var shareChange = Wander.Draw(random, random.Uniform(0, 0.04), random.Uniform(20, 80));
        var fading = Wander.Draw(random, random.Uniform(0.5, 3), random.LogUniform(3, 40));
        return new Layering(top, bottom, random.Uniform(0.42, 0.84), shareChange, random.LogUniform(0.7, 3), random.Uniform(1.5, 6), fading, random.LogUniform(1.2, 8));
    }

    private static BedEcho DrawBed(SeededRandom random, IceSetting ice)
    {
        var floating = ice == IceSetting.Shelf;
        var contrast = floating ? random.Uniform(18, 55) : random.LogUniform(8, 42);
        var lingering = ice == IceSetting.Mountains || (floating && random.Chance(0.5));
        var tail = new Tail((float)(contrast * random.Uniform(0.15, 0.7)), (float)random.LogUniform(0.6, 3), (float)(lingering ? random.LogUniform(0.15, 1.5) : random.LogUniform(0.6, 4)));
        var grain = random.LogUniform(1, 4);
        return new BedEcho(
            contrast,
            Change: Wander.Draw(random, contrast * random.Uniform(0.08, 0.3), random.LogUniform(8, 50)),
            Flicker: Wander.Draw(random, contrast * random.Uniform(0.02, 0.14), random.LogUniform(0.7, 3)),
            Gaps: Wander.Draw(random, !floating && random.Chance(0.5) ? random.Uniform(0.6, 1.4) : 0, random.LogUniform(8, 45)),
            tail,
            TailChange: Wander.Draw(random, random.Uniform(0.1, 0.5), random.LogUniform(4, 30)),
            Scatter: new Mottle(random.NextSeed(), random.Uniform(0.7, lingering ? 6 : 4), grain, grain * random.LogUniform(0.6, 5)),
            SideRidge: Wander.Draw(random, ice == IceSetting.Mountains && random.Chance(0.6) ? 0.8 : 0, random.LogUniform(6, 30)),
            SidelobeCells: random.Chance(floating ? 0.7 : 0.1) ? random.Uniform(20, 48) : 0,
            SidelobeLossDb: random.Uniform(35, 55),
            RepeatLossDb: random.Chance(floating ? 0.8 : 0.25) ? random.Uniform(32, 62) : 200,
            RepeatCells: random.Chance(0.5) ? random.Uniform(18, 50) : null);
    }

    private static Clutter DrawClutter(SeededRandom random, IceSetting ice)
    {
        var rough = ice != IceSetting.Interior;
        var haze = new Mottle(random.NextSeed(), random.Uniform(0.3, rough ? 5 : 2), random.LogUniform(8, 60), random.LogUniform(15, 90));
        var patches = new Mottle(random.NextSeed(), random.Chance(rough ? 0.7 : 0.15) ? 1 : 0, random.LogUniform(15, 60), random.LogUniform(15, 70));
        var grain = new Mottle(random.NextSeed(), random.Uniform(1.5, 5), random.LogUniform(1, 7), random.LogUniform(1, 4));
        var streaks = Wander.Draw(random, random.LogUniform(0.2, rough ? 3 : 1.2), random.LogUniform(0.6, 4));
        return new Clutter(haze, patches, grain, streaks, random.Chance(rough ? 0.8 : 0.4) ? random.LogUniform(0.02, 0.25) : 0, random.LogUniform(0.6, 5));
    }

    private static Receiver DrawReceiver(SeededRandom random, Terrain terrain, double surfaceDb)
    {
        var sky = terrain.SurfaceCell - terrain.Swell.Bound;
        return new Receiver(
            PulseCells: random.LogUniform(0.25, 1.0),
            Looks: random.LogUniform(3, 300),
            ShallowNoiseDb: random.Chance(0.6) ? surfaceDb * random.Uniform(0.05, 0.26) : 0,
            SwitchCell: terrain.SurfaceCell + random.Uniform(12, 60),
            SwitchWidth: random.LogUniform(0.2, 6),
            GainStepDb: random.Chance(0.35) ? random.Uniform(-8, 8) : 0,
            RampDb: random.Chance(0.12) ? surfaceDb * random.Uniform(0.1, 0.45) : 0,
            TransmitDb: sky > 10 && random.Chance(0.4) ? surfaceDb * random.Uniform(0.4, 1.15) : -200,
            TransmitCells: Math.Min(14, sky * random.Uniform(0.15, 0.6)),
            StripesDb: random.Chance(0.12) ? random.Uniform(4, 16) : 0,
            RollOffCells: random.Chance(0.5) ? random.Uniform(8, 28) : 0,
            NoiseChange: Wander.Draw(random, random.LogUniform(0.05, 1), random.LogUniform(1, 60)),
            InterferenceShare: random.Chance(0.2) ? random.Uniform(0, 0.04) : 0,
            Blank: random.Chance(0.15) ? Wander.Draw(random, random.Uniform(2, 8), random.Uniform(30, 100)) : null,
            RecordSeconds: random.Uniform(32e-6, 52e-6));
    }

    private static PictureStyle DrawStyle(SeededRandom random, double surfaceDb) => new(
        BlackDb: random.Uniform(-40, 1),
        WhiteDb: surfaceDb * random.Uniform(0.8, 1.15),
        Gamma: random.Chance(0.7) ? 1 : random.LogUniform(0.7, 1.4),
        DarkLayers: random.Chance(0.6),
        Softening: random.Chance(0.5) ? random.Uniform(0.3, 0.7) : 0);
}
