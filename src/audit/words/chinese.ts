import type { Words } from "./lexicon.js";

export const CHINESE: Words = {
  common: "的|是|了|在|为|得|和|与",
  defines: "设|令|定义|记(?:作|为)?|其中|取|考虑",
  supposes: "求解|解方程|如果|若|假设|假定|当|满足|使得|条件|约束|方程(?=:? §)|求出?所有",
  denies: "错误|不对|不成立|矛盾|不可能|反例|取模|不等于|误以为|无解",
  rewrites: "展开|化简|简化|分解|恒等|改写|写成|写作|任意|整理",
  concludes: "所以|因此|于是|从而|得|故|则|代入|可知|即|那么",
  local: "当|若|如果|情况",
  varies: "反之|相反|类似|同理|改为|换成|否则",
  approximates: "近似|忽略|大约|很小|一阶",
  optimises: "最优|最大|最小|极值|极大|极小|求导|导数",
  asserts: "则|那么|所以|因此|于是|得|因为",
  qualifies: "其中|这里|当|对于",
  values: "为|是|等于",
  items: "例|例题|习题|练习",
  matrices: "矩阵|算子|张量",
};
