namespace IcePipeline.Pipeline.Date;

/// <summary>A flight's place in the year of the snow. Layers form as summer ends: on 1 September, or in the south on 1 March.</summary>
internal sealed record SnowYear(DateOnly Flown, bool Southern = false)
{
    // A horizon younger than this is not yet buried deep enough to be told from the surface.
    private const int BurialDays = 30;

    /// <summary>The year of the youngest layer.</summary>
    public int LastSummer => Flown >= EndOfSummer(Flown.Year).AddDays(BurialDays) ? Flown.Year : Flown.Year - 1;

    public double SinceSummerYears => (Flown.DayNumber - EndOfSummer(LastSummer).DayNumber) / 365.25;

    public DateOnly EndOfSummer(int year) => new(year, Southern ? 3 : 9, 1);
}
