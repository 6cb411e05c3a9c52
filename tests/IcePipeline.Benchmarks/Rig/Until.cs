namespace IcePipeline.Benchmarks.Rig;

internal static class Until
{
    /// <summary>Long enough for a crowded machine.</summary>
    public static TimeSpan Limit { get; } = TimeSpan.FromMinutes(5);

    /// <param name="what">Completes "Gave up waiting until".</param>
    /// <param name="evidence">What to show if it never holds.</param>
    public static async Task HoldsAsync(string what, Func<Task<bool>> condition, Func<string>? evidence = null)
    {
        for (var start = TimeProvider.System.GetTimestamp(); !await condition(); await Task.Delay(100))
        {
            if (TimeProvider.System.GetElapsedTime(start) > Limit)
            {
                throw new TimeoutException($"Gave up waiting until {what}.\n{evidence?.Invoke()}".TrimEnd());
            }
        }
    }

    public static Task HoldsAsync(string what, Func<bool> condition) => HoldsAsync(what, () => Task.FromResult(condition()));
}
