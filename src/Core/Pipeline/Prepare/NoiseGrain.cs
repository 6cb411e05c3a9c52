namespace IcePipeline.Pipeline.Prepare;

/// <summary>Measures over how many samples noise repeats itself, which shows how far a picture was stretched or smoothed.</summary>
internal static class NoiseGrain
{
    private const int Longest = 12;
    private const int Probes = 12_000;

    public static int InTraces(CleanSamples samples) => Length(lag => Roughness(samples, traceLag: lag, binLag: 2));

    public static int InBins(CleanSamples samples) => Length(lag => Roughness(samples, traceLag: Longest, binLag: lag));

    /// <summary>The lag from which differences stop growing. Where they never do, there is no noise to judge by.</summary>
    private static int Length(Func<int, double> roughness)
    {
        for (var lag = 1; lag <= Longest; lag++)
        {
            if (roughness(lag) >= 0.78 * roughness(2 * lag))
            {
                return lag;
            }
        }

        return 1;
    }

    /// <summary>The mean mixed difference, which cancels level layers, the trend with depth and changes of gain.</summary>
    private static double Roughness(CleanSamples samples, int traceLag, int binLag)
    {
        var (sum, count) = (0.0, 0);
        var (length, across) = (samples.Raw.Values.Length, (long)traceLag * samples.Bins);
        for (long at = 0, stride = length / Probes | 1; at + across + binLag < length; at += stride)
        {
            var difference = samples.Probe(at) - samples.Probe(at + binLag) - samples.Probe(at + across) + samples.Probe(at + across + binLag);
            if (!float.IsNaN(difference) && at % samples.Bins + binLag < samples.Bins)
            {
                (sum, count) = (sum + Math.Abs(difference), count + 1);
            }
        }

        return count == 0 ? 0 : sum / count;
    }
}
