namespace IcePipeline.Outputs.About;

/// <summary>The works that a run may cite. Each run names only those that it used.</summary>
internal static class References
{
    public static readonly Reference SkipWaveNet = new(
        ["Varshney, D.", "Yari, M.", "Ibikunle, O.", "Li, J.", "Paden, J.", "Gangopadhyay, A.", "Rahnemoonfar, M."], 2024,
        "Skip-WaveNet: a wavelet based multi-scale architecture to trace snow layers in radar echograms", "Environmental Data Science", "10.1017/eds.2024.25");

    public static readonly Reference LayerSegmentation = new(
        ["Varshney, D.", "Rahnemoonfar, M.", "Yari, M.", "Paden, J.", "Ibikunle, O.", "Li, J."], 2021,
        "Deep learning on airborne radar echograms for tracing snow accumulation layers of the Greenland Ice Sheet", "Remote Sensing", "10.3390/rs13142707");

    public static readonly Reference IceBoundaries = new(
        ["Kamangir, H.", "Rahnemoonfar, M.", "Dobbs, D.", "Paden, J.", "Fox, G."], 2018,
        "Deep hybrid wavelet network for ice boundary detection in radar imagery", "IEEE International Geoscience and Remote Sensing Symposium");

    public static readonly Reference SubsurfaceTargets = new(
        ["Cai, Y.", "Hu, S.", "Lang, S.", "Guo, Y.", "Liu, J."], 2020,
        "End-to-end classification network for ice sheet subsurface targets in radar imagery", "Applied Sciences", "10.3390/app10072501");

    public static readonly Reference Kovacs = new(
        ["Kovacs, A.", "Gow, A. J.", "Morey, R. M."], 1995,
        "The in-situ dielectric constant of polar firn revisited", "Cold Regions Science and Technology", "10.1016/0165-232X(94)00016-Q");

    public static readonly Reference Looyenga = new(["Looyenga, H."], 1965, "Dielectric constants of heterogeneous mixtures", "Physica", "10.1016/0031-8914(65)90045-5");

    public static readonly Reference HerronLangway = new(
        ["Herron, M. M.", "Langway, C. C."], 1980, "Firn densification: an empirical model", "Journal of Glaciology", "10.3189/S0022143000015239");

    public static readonly Reference Reeh = new(
        ["Reeh, N.", "Fisher, D. A.", "Koerner, R. M.", "Clausen, H. B."], 2005,
        "An empirical firn-densification model comprising ice lenses", "Annals of Glaciology");

    public static readonly Reference Mar = new(
        ["Fettweis, X.", "others"], 2017,
        "Reconstructions of the 1900–2015 Greenland ice sheet surface mass balance using the regional climate MAR model", "The Cryosphere", "10.5194/tc-11-1015-2017");

    public static readonly Reference Racmo = new(
        ["van Wessem, J. M.", "others"], 2014,
        "Improved representation of East Antarctic surface mass balance in a regional atmospheric climate model", "Journal of Glaciology", "10.3189/2014JoG14J051");
}
