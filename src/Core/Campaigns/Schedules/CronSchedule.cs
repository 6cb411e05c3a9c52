using Cronos;
using IcePipeline.Common;

namespace IcePipeline.Campaigns.Schedules;

internal static class CronSchedule
{
    /// <summary>The first tick of a cron expression after a moment, in UTC.</summary>
    public static DateTimeOffset After(string cron, DateTimeOffset moment)
    {
        try
        {
            return CronExpression.Parse(cron).GetNextOccurrence(moment.ToUniversalTime(), TimeZoneInfo.Utc)
                ?? throw new UnusableInputException($"--cron '{cron}' names a day that never comes.");
        }
        catch (Exception fault) when (fault is FormatException or ArgumentException)
        {
            throw new UnusableInputException($"--cron '{cron}' is not five fields (minute, hour, day, month, weekday), such as '0 2 * * *'. {fault.Message}", fault);
        }
    }
}
