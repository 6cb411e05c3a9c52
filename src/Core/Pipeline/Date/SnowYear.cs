using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Date;

/// <summary>A flight's place in the year of the snow. Layers form as summer ends.</summary>
/// <param name="LayerDay">Null for 1 September, or in the south 1 March.</param>
internal sealed record SnowYear(DateOnly Flown, bool Southern = false, MonthDay? LayerDay = null)
{
    // A horizon younger than this is not yet buried deep enough to be told from the surface.
    private const int BurialDays = 30;

    /// <summary>The year of the youngest layer.</summary>
    public int LastSummer => Flown >= EndOfSummer(Flown.Year).AddDays(BurialDays) ? Flown.Year : Flown.Year - 1;

    public double SinceSummerYears => (Flown.DayNumber - EndOfSummer(LastSummer).DayNumber) / 365.25;

    public DateOnly EndOfSummer(int year) => new(year, LayerDay?.Month ?? (Southern ? 3 : 9), LayerDay?.Day ?? 1);
}
