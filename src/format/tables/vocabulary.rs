//! The words that people use for tables, fields and blanks. All are in lower case, with no spaces or punctuation.

use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::sync::LazyLock;

/// What a sheet holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Edges,
    Tasks,
    Nodes,
    Providers,
    /// The instance's name and units.
    About,
    Ignored,
}

pub(super) struct Field {
    pub name: &'static str,
    /// Words that can mean nothing else in this table.
    pub sure: &'static str,
    /// Words that count only if no column has a sure one.
    pub likely: &'static str,
}

const fn field(name: &'static str, sure: &'static str, likely: &'static str) -> Field {
    Field { name, sure, likely }
}

const FROM: Field = field(
    "from",
    "origin source shipfrom fromcity fromnode fromlocation origincity originnode originlocation originport orig src startnode startcity \
     startpoint departurecity pickuplocation loadingpoint pol 起点 始发地 始发站 出发地 起运地 发货地 起始地 起始点 起始节点 起点城市 出发城市 源点 从",
    "start departure pickup shipper tail 出发 始发",
);
const TO: Field = field(
    "to",
    "destination dest dst shipto deliverto tocity tonode tolocation destinationcity destinationnode destinationlocation destinationport \
     destcity endnode endcity endpoint arrivalcity deliverylocation dropoff pod target 终点 目的地 到达地 到达站 收货地 终点站 终止节点 目的节点 \
     终点城市 目的城市 到达城市 目的港 到",
    "end arrival delivery consignee sink head 到达",
);
const PROVIDER: Field = field(
    "provider",
    "carrier supplier vendor haulier hauler forwarder operator transporter 3pl carriername providername suppliername vendorname providerid \
     serviceprovider logisticsprovider 供应商 承运商 承运人 承运方 物流商 服务商 运输商 物流公司 运输公司 提供商 第三方物流",
    "company firm mode service carrierid 公司 运输方式",
);
const TIME: Field = field(
    "time",
    "duration transit transittime traveltime leadtime transporttime deliverytime shippingtime handlingtime processingtime dwelltime \
     transfertime 时间 运输时间 时效 时长 用时 耗时 运输时长 在途时间 运输时效 处理时间 中转时间 停留时间",
    "hours hrs days minutes delay dwell 小时 天数",
);
const POOLED: Field = field("pooled", "合并计费", "");
const FLOOR: &str =
    "discountfloor floorprice pricefloor minfactor minimumfactor minimumshare 下限 折扣下限 最低折扣 折扣底线";

const EDGES: &[Field] = &[
    FROM,
    TO,
    field(
        "cost",
        "price fare tariff charge freight freightcost freightrate freightcharge listprice baserate baseprice basecost linehaul shippingcost \
         transportcost unitcost unitprice totalcost totalprice costs 费用 价格 运费 运价 成本 报价 单价 运输费用 运输成本 标价 总费用",
        "rate fee amount total quote 金额 费率",
    ),
    field(
        "id",
        "edge edgeid laneid linkid routeid legid arcid offerid rateid 编号 边 边编号 线路编号 路线编号",
        "lane link ref code name 线路 名称",
    ),
    PROVIDER,
    TIME,
    field(
        "capacity",
        "cap maxload maxcapacity maxweight maxvolume payload loadlimit 容量 运力 承载能力 运输能力 载重 载重量 承载量 最大载重 运载能力 能力",
        "limit",
    ),
    field(
        "reputation",
        "rating rep reliability carrierrating reputationscore 信誉 信誉度 信用 评级 评分 声誉 信誉等级",
        "score quality stars",
    ),
    field(
        "two_way",
        "bidirectional bothways bothdirections undirected 2way 双向 是否双向 双向通行",
        "roundtrip return reversible 往返",
    ),
    field("discount_rate", "折扣率", ""),
    field("discount_floor", FLOOR, ""),
    field("closed", "已关闭 关闭 停运", ""),
    field("unit_rate", "", ""),
    field("minimum", "minimumcharge mincharge 最低收费", ""),
    field("band_min", "", ""),
    field("band_max", "", ""),
    field("band_base", "", ""),
    field("per", "", ""),
    POOLED,
];

const TASKS: &[Field] = &[
    FROM,
    TO,
    field(
        "id",
        "task taskid taskname shipment shipmentid orderid orderno ordernumber loadid job jobid 任务 任务编号 任务名称 订单号 订单编号 编号",
        "name order goods cargo product commodity item ref load 名称 货物 货物名称 订单 品名",
    ),
    field(
        "demand",
        "quantity qty 需求 需求量 数量 运量 货量 运输量",
        "weight volume size amount tons tonnes pallets units load 重量 体积",
    ),
    field(
        "min_reputation",
        "minimumreputation leastreputation requiredreputation reputationrequired minrating minimumrating requiredrating minrep minreliability \
         最低信誉 信誉要求 最小信誉 最低信誉度 最低评级 最低评分 信誉下限 最低信誉要求",
        "reputation rating 信誉 信誉度",
    ),
    field(
        "deadline",
        "due duetime duein duedate dueby timelimit maxtime maxtransit maxtransittime maxduration deliverby deliverwithin deliverydeadline \
         时限 期限 截止时间 截止日期 交货期 交货期限 时间限制 时间要求 最迟时间 最后期限 交期 截止期限",
        "latest sla within 截止",
    ),
];

const NODES: &[Field] = &[
    field(
        "id",
        "node nodeid nodename 节点 节点名称 节点编号 编号",
        "name city location place site hub town depot terminal 名称 城市 地点 站点",
    ),
    field("x", "xcoord xcoordinate 横坐标 x坐标", ""),
    field("y", "ycoord ycoordinate 纵坐标 y坐标", ""),
    field("latitude", "lat 纬度", ""),
    field("longitude", "lon lng long 经度", ""),
    field(
        "cost",
        "nodecost handlingcost handlingfee transfercost price 费用 成本 节点费用 中转费用 中转费 装卸费 处理费用",
        "fee charge handling",
    ),
    TIME,
];

const PROVIDERS: &[Field] = &[
    Field { likely: "id name company firm 名称 公司", ..PROVIDER },
    field("rate", "discountrate mu μ 折扣率 折扣系数", "discount 折扣"),
    field("floor", FLOOR, "minimum min minprice"),
    POOLED,
];

const ABOUT: &[Field] = &[field("setting", "", ""), field("value", "", "")];

impl Kind {
    pub(super) const TABLES: [Self; 5] = [Self::Edges, Self::Tasks, Self::Nodes, Self::Providers, Self::About];

    pub(super) fn name(self) -> &'static str {
        ["edges", "tasks", "nodes", "providers", "about", "ignored"][self as usize]
    }

    pub(super) fn fields(self) -> &'static [Field] {
        [EDGES, TASKS, NODES, PROVIDERS, ABOUT, &[]][self as usize]
    }

    /// The field that a word names in this table, and whether it surely does.
    pub(super) fn field_called(self, word: &str) -> Option<(&'static str, bool)> {
        type Index = HashMap<String, (&'static str, bool)>;
        static INDEXES: LazyLock<[Index; 5]> = LazyLock::new(|| {
            Kind::TABLES.map(|kind| {
                let words = |sure: bool| {
                    kind.fields().iter().flat_map(move |field| {
                        let words = if sure { field.sure } else { field.likely }.split_whitespace();
                        words.chain(sure.then_some(field.name)).map(move |word| (plain(word), (field.name, sure)))
                    })
                };
                // Later entries win: a sure word over a likely one, and an earlier field over a later.
                words(true).chain(words(false)).rev().collect()
            })
        });
        INDEXES.get(self as usize)?.get(word).copied()
    }

    pub(super) fn required(self) -> &'static [&'static str] {
        [
            &["from", "to", "cost"][..],
            &["from", "to"],
            &["id"],
            &["provider", "rate", "floor"],
            &["setting", "value"],
            &[],
        ][self as usize]
    }

    /// Words that a sheet or file of this kind may have in its name.
    pub(super) fn titles(self) -> &'static str {
        [
            "edge rate lane link tariff price 运价 线路 边 报价",
            "task order shipment load job demand 任务 订单 货物",
            "node cit location place site hub 节点 城市 地点",
            "provider carrier discount supplier 供应商 承运商 折扣",
            "about",
            "",
        ][self as usize]
    }
}

/// A cost column with one of these names may be only a part of the price, if one of [`SURCHARGES`] stands beside it.
pub(super) const PARTIAL_COSTS: &str =
    "freight freightcost freightrate freightcharge baserate baseprice basecost linehaul 运费";
pub(super) const SURCHARGES: &str = "handling fuel surcharge toll insurance customs 装卸 燃油 附加 保险 过路";

pub(super) fn has(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|known| known.eq_ignore_ascii_case(word))
}

/// A name in the form that the words here have.
pub(super) fn plain(name: &str) -> String {
    name.chars().map(narrow).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The ASCII form of a full-width character.
pub(super) fn narrow(c: char) -> char {
    match c {
        '！'..='～' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        '−' => '-',
        '￥' => '¥',
        _ => c,
    }
}

/// Whether a cell says that there is no figure.
pub(super) fn means_none(text: &str) -> bool {
    has("- -- – — / n/a na n.a. none null nil 无 不承运 不适用", text)
}

pub(super) fn means_no_limit(text: &str) -> bool {
    text == "∞" || has("unlimited nolimit inf infinity any 不限 无限 无限制", &plain(text))
}

pub(super) fn yes_or_no(text: &str) -> Option<bool> {
    let word = plain(text);
    let yes =
        has("true yes y t 1 x both twoway bothways wahr ja vrai oui 是 双向 真 对", &word) || has("✓ ✔ √ ↔", text);
    let no =
        has("false no n f 0 oneway falsch nein faux non 否 单向 假 不", &word) || text.is_empty() || means_none(text);
    (yes || no).then_some(yes)
}
