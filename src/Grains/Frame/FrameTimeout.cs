using System.Globalization;
using IcePipeline.Common;

namespace IcePipeline.Grains.Frame;

/// <summary>How long a step of tracing a frame may run, or the whole frame in a separate process, before it counts as hung.</summary>
internal sealed record FrameTimeout(TimeSpan Time)
{
    private const string Variable = "ICEPIPE_FRAME_SECONDS";
    private const int DefaultSeconds = 1200, MaxSeconds = 604_800;

    public static FrameTimeout FromEnvironment() =>
        double.TryParse(Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } text ? text : $"{DefaultSeconds}", CultureInfo.InvariantCulture, out var seconds) && seconds is > 0 and <= MaxSeconds
            ? new(TimeSpan.FromSeconds(seconds))
            : throw new UnusableInputException($"${Variable} must be a number of seconds above 0 and up to {MaxSeconds:N0}.");

    public override string ToString() => $"{Time.TotalSeconds:#,0.###} s";
}
