namespace IcePipeline.Pipeline.Read;

/// <summary>The two-way time of a frame's stored bins.</summary>
/// <param name="FirstSeconds">The time of stored bin 0, before any shift.</param>
/// <param name="ShiftBins">How far each trace was moved down to cancel the aircraft's climb, if the frame is compressed.</param>
internal sealed record TimeAxis(double FirstSeconds, double IntervalSeconds, double[]? ShiftBins = null)
{
    public const double LightSpeedMetresPerSecond = 299_792_458;

    public double TwoWayTimeSeconds(int trace, double bin) => FirstSeconds + (bin - Shift(trace)) * IntervalSeconds;

    public double BinAt(int trace, double twoWayTimeSeconds) => (twoWayTimeSeconds - FirstSeconds) / IntervalSeconds + Shift(trace);

    private double Shift(int trace) => ShiftBins?[trace] ?? 0;
}
