namespace IcePipeline.Common;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, 2014). Unlike <see cref="Random"/> it is promised to give the same numbers in every
/// .NET version, and is cheap enough to start afresh for each trace or training step.
/// </summary>
internal sealed class SeededRandom(ulong seed)
{
    private const ulong Golden = 0x9E3779B97F4A7C15;
    private ulong _state = seed;

    /// <summary>The seed of an independent stream.</summary>
    public static ulong Derive(ulong seed, long stream) => Mix(Mix(seed + Golden) + (ulong)stream * Golden);

    public ulong NextSeed() => Mix(_state += Golden);

    public double Uniform() => (NextSeed() >> 11) * (1.0 / (1UL << 53));

    public double Uniform(double low, double high) => low + (high - low) * Uniform();

    public double LogUniform(double low, double high) => low * Math.Pow(high / low, Uniform());

    /// <summary>A whole number from <paramref name="low"/> to <paramref name="high"/>, both included.</summary>
    public int Between(int low, int high) => low + (int)(Uniform() * (high - low + 1));

    public bool Chance(double probability) => Uniform() < probability;

    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Uniform())) * Math.Cos(2 * Math.PI * Uniform());

    /// <summary>Unit-variance noise, nearly normal: each value is the sum of four uniform ones.</summary>
    public void FillNoise(Span<float> values)
    {
        const float scale = 1.7320508f / 65536;
        for (var i = 0; i < values.Length; i++)
        {
            var bits = NextSeed();
            values[i] = ((int)((bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48)) - 131070) * scale;
        }
    }

    public static ulong Mix(ulong value)
    {
        value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9;
        value = (value ^ value >> 27) * 0x94D049BB133111EB;
        return value ^ value >> 31;
    }
}
