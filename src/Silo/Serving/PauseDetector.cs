using System.Diagnostics;
using IcePipeline.Silo.Hosting;

namespace IcePipeline.Silo.Serving;

/// <summary>Ends a silo that was suspended for so long that others may have taken over its work, which it must then not finish.</summary>
/// <param name="longestPause">Shorter than the others take to declare a silo dead.</param>
internal sealed class PauseDetector(TimeSpan longestPause)
{
    private long awakeAt = Stopwatch.GetTimestamp();

    public void Start() => new Thread(Watch) { Name = "pause detector", IsBackground = true }.Start();

    /// <summary>Returns only if the process has not been paused for too long.</summary>
    public void ExitIfPaused()
    {
        if (Stopwatch.GetElapsedTime(Volatile.Read(ref awakeAt)) is var pause && pause > longestPause)
        {
            FatalErrorHandler.Exit($"it was suspended for {pause.TotalSeconds:F0} s, so other silos may have taken over its work");
        }
    }

    private void Watch()
    {
        while (true)
        {
            // Taken before the check, so that a pause between the two is not forgotten.
            var now = Stopwatch.GetTimestamp();
            ExitIfPaused();
            Volatile.Write(ref awakeAt, now);
            Thread.Sleep(200);
        }
    }
}
