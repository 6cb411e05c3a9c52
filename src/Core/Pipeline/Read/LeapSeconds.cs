namespace IcePipeline.Pipeline.Read;

/// <summary>GPS time runs ahead of UTC by the leap seconds since 1980 (IERS Bulletin C). Both are in seconds since 1970.</summary>
internal static class LeapSeconds
{
    private static readonly double[] StartsUtc =
    [
        .. new[] { (1981, 7), (1982, 7), (1983, 7), (1985, 7), (1988, 1), (1990, 1), (1991, 1), (1992, 7), (1993, 7), (1994, 7), (1996, 1), (1997, 7), (1999, 1), (2006, 1), (2009, 1), (2012, 7), (2015, 7), (2017, 1) }
            .Select(month => (new DateTime(month.Item1, month.Item2, 1) - DateTime.UnixEpoch).TotalSeconds),
    ];

    public static double GpsFromUtc(double utcSeconds) => utcSeconds + StartsUtc.Count(start => utcSeconds >= start);

    public static double UtcFromGps(double gpsSeconds) => gpsSeconds - StartsUtc.Where((start, earlier) => gpsSeconds >= start + earlier + 1).Count();
}
