namespace HazardMeta.Tests.Reading;

public sealed class StatisticsFileTests : IDisposable
{
    private const string Frame = """
        d <- data.frame(study = rep(c('M\u00fcller', 'Oak'), each = 2), arm = factor(c('drug', 'placebo'), c('placebo', 'drug')),  total = c(200L, 100L, 70000L, 50L),
                        events = c(7, 3, 1, 0), dropouts = c(20, NA, 5, 6), months = c(0.1, 0.1, 26.5, 26.5), dose = -2:1, start = as.Date('2020-02-29'))

        """;

    private static readonly string[] Expected =
    [
        "study|arm|total|events|dropouts|months|dose|start",
        "Müller|drug|200|7|20|0.1|-2|2020-02-29",
        "Müller|placebo|100|3||0.1|-1|2020-02-29",
        "Oak|drug|70000|1|5|26.5|0|2020-02-29",
        "Oak|placebo|50|0|6|26.5|1|2020-02-29",
    ];

    private readonly Scratch scratch = new();

    [Fact]
    public void What_R_and_haven_write_reads_as_it_was_and_damage_is_only_ever_refused()
    {
        scratch.R(
            Frame
                + """
                for (how in c('gzip', 'bzip2', 'xz')) { saveRDS(d, paste0('f.', how, '.rds'), compress = how); save(d, file = paste0('f.', how, '.rda'), compress = how) }
                for (v in 2:3) saveRDS(d, paste0('f.', v, '.rds'), compress = FALSE, version = v)
                f <- compiler::cmpfun(function(x) { for (i in x) if (i > 1) print(sum(i, x)); x }); fit <- lm(events ~ total, d); e <- new.env(); e$e <- e
                save(f, fit, e, d, file = 'f.workspace.rda', compress = FALSE)
                l <- d; l$study <- iconv(l$study, 'UTF-8', 'latin1'); l$total <- as.character(l$total); l$dose <- sort(l$dose + 0); l$arm <- haven::labelled(c(1, 0, 1, 0), c(drug = 1, placebo = 0))
                saveRDS(l, 'f.labelled.rds', compress = FALSE)
                for (v in c(8, 10, 12, 13, 14, 15)) haven::write_dta(d, paste0('f.', v, '.dta'), version = v)
                haven::write_dta(d, 'f.strl.dta', strl_threshold = 3)
                d$arm <- as.character(d$arm)
                haven::write_sas(d, 'f.sas7bdat')
                for (v in c(5, 8)) haven::write_xpt(d, paste0('f.', v, '.xpt'), version = v, name = 'trials')
                """,
            "haven"
        );
        string[] files = [.. Directory.GetFiles(scratch.Folder, "f.*").Order(StringComparer.Ordinal)];
        Assert.Equal(20, files.Length);
        Assert.All(files, file =>
        {
            byte[] bytes = File.ReadAllBytes(file);
            Assert.Equal(Expected, Frames.Lines(bytes));
            Assert.Equal("Müller 100/3 200/7; Oak 50/0 70000/1", Brief(TrialTable.Read(file)));
            Frames.AssertDamageIsOnlyRefused(bytes);
        });
    }

    [Fact]
    public void Several_frames_need_a_choice_and_other_objects_are_named()
    {
        scratch.R(
            Frame
                + "one <- d[1:2, ]; m <- diag(2); f <- function() stop('run'); save(d, one, file = 'two.rda'); save(m, f, file = 'none.rda')"
        );
        Refused(() => TrialTable.Read(scratch["two.rda"]), "'d', 'one'", "--sheet");
        Assert.Single(TrialTable.Read(scratch["two.rda"], new() { Sheet = "one" }).Trials);
        Refused(() => TrialTable.Read(scratch["none.rda"]), "no data frame", "'m' (matrix), 'f' (function)");
    }

    [Fact]
    public void A_sequence_that_unfolds_beyond_the_limits_is_refused()
    {
        scratch.R("saveRDS(data.frame(n = 1:2e9), 'long.rds')");
        Refused(() => TrialTable.Read(scratch["long.rds"]), "above the limit");
    }

    [Theory]
    [InlineData("data.frame(a = 1:9e6)")]
    [InlineData("data.frame(a = as.character(1:9e6))")]
    [InlineData("vector('list', 1e7)")]
    public void A_tiny_file_that_is_past_a_limit_is_refused_before_it_is_allocated(string value)
    {
        scratch.R($"saveRDS({value}, 'tiny.rds')");
        long before = GC.GetAllocatedBytesForCurrentThread();
        Refused(() => TrialTable.Read(scratch["tiny.rds"]), "above the limit");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 150_000_000);
    }

    [Fact]
    public void R_s_attributes_keep_their_meaning()
    {
        scratch.R(
            """
            d <- data.frame(id = c('a', 'b', 'c'))
            d$declared <- labelled_spss(c(999, 5, -2), na_values = 999, na_range = c(-9, -1))
            d$tagged <- labelled(c(tagged_na('a'), NA, 1), c(Skipped = tagged_na('a'), Yes = 1))
            d$coded <- labelled(c(99, 0, 7), c('Not collected' = 99, None = 0))
            d$zoned <- as.POSIXct('2021-03-01 00:30', tz = 'Asia/Tokyo') + c(0, -3600, NA)
            d$weeks <- as.difftime(c(1.125, 26, NA), units = 'weeks')
            d$hours <- as.difftime(c(36, 24, 0), units = 'hours')
            saveRDS(d, 'd.rds')
            """,
            "haven"
        );
        Assert.Equal(
            ["a||||2021-03-01|1.125 weeks|1.5 days", "b|5||None|2021-02-28|26 weeks|1 days", "c||Yes|7|||0 days"],
            Frames.Lines(File.ReadAllBytes(scratch["d.rds"]))[1..]
        );
    }

    [Fact]
    public void Unmarked_text_is_in_the_encoding_that_R_had()
    {
        scratch.R("writeBin(serialize(data.frame(trial = rawToChar(as.raw(c(0xC4, 0xF3, 0xE1))), n = 1), NULL), 'd.rds')");
        byte[] written = File.ReadAllBytes(scratch["d.rds"]);
        byte[] onRussianWindows = [.. written[..17], 6, .. "CP1251"u8, .. written[(18 + written[17])..]];
        Assert.Equal("Дуб|1", Frames.Lines(onRussianWindows)[1]);
    }

    [Fact]
    public void A_workbook_with_a_wrong_checksum_is_refused() => Refused(() => TrialTable.Read(Fixture("bad-checksum.xlsx")), "damaged");

    public void Dispose() => scratch.Dispose();
}
