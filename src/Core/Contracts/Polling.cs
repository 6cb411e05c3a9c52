namespace IcePipeline.Contracts;

internal static class Polling
{
    /// <summary>Looking costs CPU time, so the longer work has lasted, the less often it is looked at. Its end is noticed at most a few percent late.</summary>
    public static TimeSpan PauseAfter(TimeSpan lasted) => TimeSpan.FromMilliseconds(Math.Clamp(lasted.TotalMilliseconds / 30, 40, 200));
}
