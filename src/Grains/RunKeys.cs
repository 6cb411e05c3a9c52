namespace IcePipeline.Grains;

/// <summary>The store's keys for a run's working documents. A run's id is its campaign's, a slash and a random part.</summary>
internal static class RunKeys
{
    public static string NewRun(string campaign) => $"{campaign}/{Guid.NewGuid().ToString("N")[..12]}";

    /// <summary>The id of the campaign or training job.</summary>
    public static string JobOf(string run) => run.Split('/')[0];

    public static string AllOf(string campaign) => $"runs/{campaign}/";

    public static string Of(string run, string name) => $"runs/{run}-{name}";

    public static string Setup(string run) => Of(run, "setup");

    public static string Listing(string run) => Of(run, "listing");

    public static string Corrections(string run) => Of(run, "corrections");

    public static string Neighbourhood(string run, int segment) => Of(run, $"neighbours-{segment}");

    public static string SegmentFiles(string run, int segment) => Of(run, $"files-{segment}");

    public static string SegmentOutcome(string run, int segment) => Of(run, $"outcome-{segment}");
}
