using IcePipeline.Contracts;
using IcePipeline.Pipeline.Date.Checks;

namespace IcePipeline.Pipeline.Date.Review;

/// <summary>The stretches to look at because a crossover or a stake disagrees. These are known only once all transects are written.</summary>
internal sealed class CheckReview(CampaignReport report)
{
    // Two flights whose single years differ by this share, or a stake that differs by this much from the radar, are worth a look.
    private const double DisagreeingShare = 0.25;
    private const double ShiftedYearsDoubt = 0.5, DisagreementDoubt = 0.2;

    private readonly ILookup<string, Meeting> _meetings = (report.Crossovers?.Meetings ?? [])
        .SelectMany(meeting => new[] { (Transect: meeting.Earlier, meeting), (Transect: meeting.Later, meeting) }).ToLookup(each => each.Transect, each => each.meeting);

    private readonly ILookup<string, StakePair> _stakes = (report.Stakes?.Pairs ?? []).ToLookup(pair => pair.Transect);

    /// <param name="readRates">Gives the transect's accumulation.csv.</param>
    public List<ReviewItem> Of(string transect, Func<byte[]?> readRates)
    {
        var (items, bins) = (new List<ReviewItem>(), _meetings.Contains(transect) || _stakes.Contains(transect) ? SurveyBin.Read(readRates()) : []);
        void Add(double latitude, double longitude, int count, ReviewReason reason, double doubt, FormattableString detail)
        {
            if (bins.OrderBy(bin => bin.KmTo(latitude, longitude)).Take(count).Where(bin => !bin.Checked).OrderBy(bin => bin.StartKm).ToList() is [var first, ..] near)
            {
                items.Add(new ReviewItem(first.StartKm, near[^1].EndKm, reason, doubt, FormattableString.Invariant(detail), first.Middle, near[^1].Middle));
            }
        }

        foreach (var meeting in _meetings[transect].Where(meeting => meeting.YearOffset != 0 || meeting.Agreement.Rmse > DisagreeingShare * bins.Average(bin => bin.Mean)))
        {
            var other = meeting.Earlier == transect ? meeting.Later : meeting.Earlier;
            Add(meeting.Latitude, meeting.Longitude, meeting.Bins, ReviewReason.CrossoverDisagrees, meeting.YearOffset != 0 ? ShiftedYearsDoubt : DisagreementDoubt,
                $"The same years differ from those of {other} by {meeting.Agreement.Rmse:0.000} m w.e. RMS{(meeting.YearOffset != 0 ? ", and fit far better when shifted" : "")}.");
        }

        foreach (var site in _stakes[transect].GroupBy(pair => (pair.Site, pair.Latitude, pair.Longitude)))
        {
            var (field, radar) = (site.Sum(pair => pair.Years * pair.FieldMWePerYear), site.Sum(pair => pair.Years * pair.Radar.MWePerYear));
            if (Math.Abs(radar - field) > DisagreeingShare * Math.Abs(field))
            {
                Add(site.Key.Latitude, site.Key.Longitude, site.Max(pair => pair.Bins), ReviewReason.StakeDisagrees, DisagreementDoubt,
                    $"The radar gives {radar:0.00} m w.e. for the years in which {site.Key.Site} has {field:0.00}.");
            }
        }

        return items;
    }
}
