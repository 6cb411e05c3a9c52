using IcePipeline.Common;

namespace IcePipeline.Client.Commands;

/// <summary>Progress with the time left: one line redrawn on a terminal, and a plain line now and then when piped.</summary>
internal sealed class ProgressBar(TextWriter writer, bool redraws, TimeProvider time) : IDisposable
{
    private const int Cells = 20;

    private readonly Lock gate = new();
    private readonly TimeSpan interval = TimeSpan.FromSeconds(redraws ? 0.1 : 10);
    private readonly Queue<(long Timestamp, long Done)> recent = new();
    private string? shownActivity;
    private long shownAt;
    private int shownWidth;

    public static bool OnTerminal => !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>Safe to call often and from any thread. A total of 0 means that it is not known yet.</summary>
    /// <param name="estimate">False if the caller knows the time left better than the counts tell it.</param>
    public void Report(string activity, long done, long total, string detail = "", bool estimate = true)
    {
        lock (gate)
        {
            var now = time.GetTimestamp();
            if (activity != shownActivity)
            {
                recent.Clear();
            }
            else if (time.GetElapsedTime(shownAt, now) < interval)
            {
                return;
            }

            (shownActivity, shownAt) = (activity, now);
            var filled = total > 0 ? (int)Math.Clamp(Cells * done / total, 0, Cells) : 0;
            var bar = redraws && total > 0 ? $"[{new string('#', filled)}{new string('-', Cells - filled)}]" : "";
            var count = total > 0 ? $"{done:N0}/{total:N0}" : done > 0 ? $"{done:N0}" : "";
            Show(string.Join("  ", new[] { activity, bar, count, estimate ? TimeLeft(now, done, total) : "", detail }.Where(part => part.Length > 0)));
        }
    }

    public void Dispose() => Clear();

    /// <summary>Makes room for a line of text. The next report draws the bar again.</summary>
    public void Clear()
    {
        lock (gate)
        {
            if (shownWidth > 0)
            {
                writer.Write($"\r{new string(' ', shownWidth)}\r");
                shownWidth = 0;
            }
        }
    }

    // The rate is that of the last half minute. Warming up is left out.
    private string TimeLeft(long now, long done, long total)
    {
        recent.Enqueue((now, done));
        while (recent.Count > 2 && recent.ElementAt(1).Done < done
            && (recent.Peek().Done == 0 || time.GetElapsedTime(recent.Peek().Timestamp, now).TotalSeconds > 30))
        {
            recent.Dequeue();
        }

        var (elapsed, gained) = (time.GetElapsedTime(recent.Peek().Timestamp, now), done - recent.Peek().Done);
        return done < total && gained > 0 && elapsed.TotalSeconds >= 1 ? $"{MessageText.Duration(elapsed * (total - done) / gained)} left" : "";
    }

    private void Show(string line)
    {
        line = PrintableText.Line(line);
        if (!redraws)
        {
            writer.WriteLine(line);
            return;
        }

        // A line that wraps cannot be redrawn.
        line = line[..Math.Min(line.Length, Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79)];
        writer.Write($"\r{line.PadRight(shownWidth)}");
        shownWidth = line.Length;
    }
}
