using System.Globalization;

namespace IcePipeline.Grains.Frame;

/// <summary>How long a frame may be in hand, among others or alone, before it is taken to hang.</summary>
internal sealed record FrameLimit(TimeSpan Time)
{
    private const string Variable = "ICEPIPE_FRAME_SECONDS";
    private const int UsualSeconds = 1200, MaxSeconds = 604_800;

    public static FrameLimit FromEnvironment() =>
        double.TryParse(Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } text ? text : $"{UsualSeconds}", CultureInfo.InvariantCulture, out var seconds) && seconds is > 0 and <= MaxSeconds
            ? new(TimeSpan.FromSeconds(seconds))
            : throw new UnusableInputException($"${Variable} must be a number of seconds above 0 and up to {MaxSeconds:N0}.");

    public override string ToString() => $"{Time.TotalSeconds:#,0.###} s";
}
