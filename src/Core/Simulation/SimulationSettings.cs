using IcePipeline.Pipeline.Read;

namespace IcePipeline.Simulation;

/// <summary>What to simulate.</summary>
/// <param name="Format">One of <see cref="FrameWriter.Formats"/>.</param>
internal sealed record SimulationSettings(int Frames, int Seed = 1, string Format = "mat5")
{
    /// <summary>One segment of dry snow, 250 km long, at the scale of the paper's pictures.</summary>
    public static SimulationSettings Demo { get; } = new(Frames: 69) { SegmentFrames = 69, Bins = 900, FixedScene = DemoScene.Value, TotalTraces = 17_241 };

    /// <summary>Each segment has a scene of its own.</summary>
    public int SegmentFrames { get; init; } = 8;

    public int Traces { get; init; } = 256;

    public int Bins { get; init; } = 1200;

    /// <summary>The zone of every segment. Otherwise the first is dry, and the others are drawn.</summary>
    public SnowZone? Zone { get; init; }

    public Scene? FixedScene { get; init; }

    /// <summary>Where a segment ends, if before the end of its last frame.</summary>
    public int TotalTraces { get; init; } = int.MaxValue;

    public IEnumerable<string> Faults()
    {
        (bool Holds, string Fault)[] rules =
        [
            (Frames is >= 1 and <= 1_000_000, "the number of frames must be from 1 to 1,000,000"),
            (SegmentFrames is >= 1 and <= 999, "a segment must have from 1 to 999 frames"),
            (Frames <= 27_000L * SegmentFrames, "there are names for 27,000 segments at most; make them longer"),
            (Traces is >= 16 and <= 20_000 && Bins is >= 64 and <= 20_000 && (long)Traces * Bins <= 100_000_000, "a frame must have 16 to 20,000 traces, 64 to 20,000 bins and at most 100 million samples"),
            (FrameWriter.Formats.Contains(Format), $"the format must be one of {string.Join(", ", FrameWriter.Formats)}"),
        ];
        return rules.Where(rule => !rule.Holds).Select(rule => rule.Fault);
    }
}
