namespace IcePipeline.Grains.Campaign;

/// <summary>Measures frames a second by the clock, over about the last minute. The speed falls while no frame is finished.</summary>
internal sealed class SpeedMeter
{
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1), ShortestSpan = TimeSpan.FromSeconds(2);

    private readonly List<(DateTimeOffset Time, int Frames)> samples = [];

    public void Reset() => samples.Clear();

    /// <summary>Null until enough has happened to tell.</summary>
    public double? Measure(DateTimeOffset now, int frames)
    {
        if (samples.Count == 0 || frames > samples[^1].Frames)
        {
            samples.Add((now, frames));
        }

        while (samples.Count > 2 && now - samples[1].Time > Window)
        {
            samples.RemoveAt(0);
        }

        var (span, gained) = (now - samples[0].Time, samples[^1].Frames - samples[0].Frames);
        return gained > 0 && span >= ShortestSpan ? gained / span.TotalSeconds : null;
    }
}
