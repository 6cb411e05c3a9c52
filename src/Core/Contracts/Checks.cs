using System.Text.Json.Serialization;

namespace IcePipeline.Contracts;

/// <summary>How two sets of accumulation rates agree, in metres of water a year.</summary>
/// <param name="Bias">The mean difference.</param>
/// <param name="Rmse">The root of the mean squared difference.</param>
public sealed record Agreement(long Pairs, double Bias, double Rmse);

/// <summary>The radar against stake or core records. Differences are radar less field.</summary>
/// <param name="Records">How many the table has.</param>
/// <param name="Sites">How many sites lie within the radius of a dated bin.</param>
/// <param name="Simulated">Whether any of the frames that were compared is simulated.</param>
/// <param name="Yearly">Over the pairs of about one year; null if there are none.</param>
/// <param name="MultiYear">Over the longer ones; null if there are none.</param>
/// <param name="Notes">What was left out or assumed.</param>
public sealed record StakeCheck(
    string File, double RadiusKm, int Records, int Sites, bool Simulated, Agreement? Yearly, Agreement? MultiYear, IReadOnlyList<StakePair> Pairs, IReadOnlyList<string> Notes);

/// <summary>One period at one site, as the field party and one transect have it. Rates are in metres of water a year.</summary>
/// <param name="DistanceKm">To the middle of the nearest bin.</param>
/// <param name="End">The first day after the period.</param>
/// <param name="Records">How many rows of the table were summed.</param>
/// <param name="Bins">How many of the radar's bins were averaged.</param>
public sealed record StakePair(
    string Site, double Latitude, double Longitude, string Transect, double DistanceKm, DateOnly Start, DateOnly End,
    int Records, double FieldMWePerYear, double? FieldError, int Bins, ReportedRate Radar)
{
    [JsonIgnore]
    internal double Years => (End.DayNumber - Start.DayNumber) / 365.25;
}

/// <summary>The same years where two flights meet. Differences are the later flight less the earlier.</summary>
/// <param name="RadiusKm">How near the middles of two bins must be.</param>
/// <param name="Simulated">Whether any of the frames that were compared is simulated.</param>
/// <param name="Meetings">Those that agree least first, and 500 at most.</param>
public sealed record CrossoverCheck(
    double RadiusKm, int Crossovers, int Repeats, bool Simulated, Agreement Overall, IReadOnlyList<SeasonAgreement> BySeasons, IReadOnlyList<Meeting> Meetings)
{
    /// <summary>How many more meetings are in none of these figures, because one flight took years from the other.</summary>
    public int Joined { get; init; }
}

public sealed record SeasonAgreement(string Earlier, string Later, Agreement Agreement);

/// <summary>A place where two transects cross, or a stretch that both follow.</summary>
/// <param name="Repeat">Whether they run together for five bins or more.</param>
/// <param name="YearOffset">What to add to the later transect's years to make them fit far better, as after a missed layer; usually 0.</param>
public sealed record Meeting(string Earlier, string Later, bool Repeat, double Latitude, double Longitude, int Bins, int Years, Agreement Agreement, int YearOffset);
