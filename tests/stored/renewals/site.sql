BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0011');
CREATE TABLE api_tokens (
	id INTEGER NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	digest VARCHAR(64) NOT NULL, 
	endpoints JSON NOT NULL, 
	allows_all BOOLEAN NOT NULL, 
	used_at DATETIME, 
	revoked_at DATETIME, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_api_tokens PRIMARY KEY (id), 
	CONSTRAINT uq_api_tokens_digest UNIQUE (digest)
);
CREATE TABLE audit_log (
	id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	action VARCHAR(80) NOT NULL, 
	actor_id INTEGER, 
	token_id INTEGER, 
	customer_id INTEGER, 
	rows JSON NOT NULL, 
	CONSTRAINT pk_audit_log PRIMARY KEY (id), 
	CONSTRAINT fk_audit_log_actor_id FOREIGN KEY(actor_id) REFERENCES users (id), 
	CONSTRAINT fk_audit_log_customer_id FOREIGN KEY(customer_id) REFERENCES users (id), 
	CONSTRAINT fk_audit_log_token_id FOREIGN KEY(token_id) REFERENCES api_tokens (id)
);
CREATE TABLE auto_renewals (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	subscription_id INTEGER NOT NULL, 
	family_id INTEGER, 
	is_on BOOLEAN NOT NULL, 
	customer_ref VARCHAR(255) NOT NULL, 
	card_ref VARCHAR(255) NOT NULL, 
	card_label VARCHAR(100) NOT NULL, 
	check_at DATETIME NOT NULL, 
	announced_for DATETIME, 
	payment_id INTEGER, 
	renews_from DATETIME, 
	declines INTEGER NOT NULL, is_kept_beside BOOLEAN DEFAULT 0 NOT NULL, is_waiting BOOLEAN DEFAULT 0 NOT NULL, card_expires_on DATE, announced_amount BIGINT, not_before DATETIME, gateway VARCHAR(40) DEFAULT 'stripe' NOT NULL, unit_prices JSON, price_change JSON, is_on_hold BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_auto_renewals PRIMARY KEY (id), 
	CONSTRAINT fk_auto_renewals_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_auto_renewals_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_auto_renewals_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_auto_renewals_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_auto_renewals_family_id UNIQUE (family_id), 
	CONSTRAINT uq_auto_renewals_payment_id UNIQUE (payment_id), 
	CONSTRAINT uq_auto_renewals_subscription_id UNIQUE (subscription_id)
);
INSERT INTO "auto_renewals" VALUES(1,1,1,NULL,1,'demo','failing','Visa •••• 0341','2027-03-11 09:00:00.000000','2027-03-11 09:00:00.000000',30,'2027-03-11 09:00:00.000000',2,0,0,NULL,10000,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(2,2,2,1,1,'demo','good','Visa •••• 4242','2027-03-09 15:00:00.000000','2027-03-16 09:00:00.000000',NULL,NULL,0,0,0,NULL,15000,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(3,3,3,2,1,'demo','good','Visa •••• 4242','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(4,4,4,NULL,0,'demo','good','Visa •••• 4242','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(5,5,5,NULL,0,'demo','good','Visa •••• 4242','2026-12-31 15:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(6,6,6,3,0,'demo','good','Visa •••• 4242','2026-12-31 15:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(7,7,7,NULL,1,'demo','good','Visa •••• 4242','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(8,8,8,NULL,1,'demo','good','Visa •••• 4242','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(9,9,9,4,1,'demo','good','Visa •••• 4242','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(10,10,10,NULL,1,'demo','good','Visa •••• 4242','2027-03-09 15:00:00.000000',NULL,NULL,NULL,0,0,1,NULL,10000,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(11,11,11,5,1,'demo','good','Visa •••• 4242','2027-03-09 15:00:00.000000',NULL,NULL,NULL,0,0,1,NULL,15000,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(12,12,22,9,1,'demo','good','Visa •••• 4242','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,15000,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(13,13,13,NULL,1,'demo','good','Visa •••• 4242','2027-03-09 15:00:00.000000',NULL,NULL,NULL,0,0,1,NULL,10000,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(14,14,24,NULL,1,'demo','good','Visa •••• 4242','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(15,15,15,6,1,'demo','good','Visa •••• 4242','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,'{"unit_prices": {"6": 14000}, "starts_at": "2027-01-30T23:00:00Z", "needs_consent": false, "told_at": "2026-12-31T09:00:00Z", "agreed_at": null}',0);
INSERT INTO "auto_renewals" VALUES(16,16,16,7,1,'demo','good','Visa •••• 4242','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,'{"unit_prices": {"9": 24000}, "starts_at": "2027-01-30T23:00:00Z", "needs_consent": true, "told_at": "2026-12-31T09:00:00Z", "agreed_at": null}',0);
INSERT INTO "auto_renewals" VALUES(17,17,17,8,1,'demo','good','Visa •••• 4242','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,'{"unit_prices": {"9": 24000}, "starts_at": "2027-01-30T23:00:00Z", "needs_consent": true, "told_at": "2026-12-31T09:00:00Z", "agreed_at": "2027-03-10T09:00:00Z"}',0);
INSERT INTO "auto_renewals" VALUES(18,18,18,NULL,1,'demo','other','Mastercard •••• 4444','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,10000,NULL,'instant','{"2": 10000}',NULL,0);
INSERT INTO "auto_renewals" VALUES(19,19,30,NULL,1,'demo','good','Visa •••• 4242','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(20,20,21,NULL,1,'demo','good','Visa •••• 4242','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,10000,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(21,13,23,10,1,'demo','good','Visa •••• 4242','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0,1,0,NULL,NULL,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(22,21,27,NULL,1,'demo','good','Visa •••• 4242','2027-03-09 15:00:00.000000',NULL,NULL,NULL,0,0,1,NULL,990,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(23,22,31,NULL,1,'demo','good','Visa •••• 4242','2027-03-10 08:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(24,22,32,11,1,'demo','good','Visa •••• 4242','2027-03-10 08:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,NULL,0);
CREATE TABLE bank_layouts (
	id INTEGER NOT NULL, 
	fingerprint VARCHAR(64) NOT NULL, 
	layout JSON NOT NULL, 
	CONSTRAINT pk_bank_layouts PRIMARY KEY (id), 
	CONSTRAINT uq_bank_layouts_fingerprint UNIQUE (fingerprint)
);
CREATE TABLE card_attempts (
	id INTEGER NOT NULL, 
	"key" VARCHAR(32) NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	state VARCHAR(40) NOT NULL, 
	payment_id INTEGER, 
	renewal_id INTEGER, 
	session_ref VARCHAR(255), 
	session_url TEXT, 
	intent_ref VARCHAR(255), 
	is_accepted BOOLEAN NOT NULL, 
	is_disputed BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	check_at DATETIME NOT NULL, gateway VARCHAR(40) DEFAULT 'stripe' NOT NULL, keys_used INTEGER DEFAULT '0' NOT NULL, refunded BIGINT DEFAULT '0' NOT NULL, charged_back BIGINT DEFAULT '0' NOT NULL, received BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT pk_card_attempts PRIMARY KEY (id), 
	CONSTRAINT ck_card_attempts_subject CHECK ((kind = 'new_card') = (payment_id IS NULL)), 
	CONSTRAINT fk_card_attempts_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_card_attempts_renewal_id FOREIGN KEY(renewal_id) REFERENCES auto_renewals (id), 
	CONSTRAINT uq_card_attempts_key UNIQUE ("key"), 
	CONSTRAINT ck_card_attempts_attemptkind CHECK (kind IN ('checkout', 'off_session', 'new_card')), 
	CONSTRAINT ck_card_attempts_attemptstate CHECK (state IN ('open', 'succeeded', 'failed'))
);
INSERT INTO "card_attempts" VALUES(1,'vva1x4v969c28skh6kj3jq6rae9d5woe','checkout','succeeded',1,NULL,'vva1x4v969c28skh6kj3jq6rae9d5woe','http://portal.test/demo/bank/vva1x4v969c28skh6kj3jq6rae9d5woe','failing',1,0,'2026-03-11 09:00:00.000000','2026-03-11 09:05:00.000000','demo_card',0,0,0,10000);
INSERT INTO "card_attempts" VALUES(2,'7viy9v1ed82l8k5nhxmi0f05ys0rie7p','checkout','succeeded',2,NULL,'7viy9v1ed82l8k5nhxmi0f05ys0rie7p','http://portal.test/demo/bank/7viy9v1ed82l8k5nhxmi0f05ys0rie7p','good',1,0,'2026-03-16 09:00:00.000000','2026-03-16 09:05:00.000000','demo_card',0,0,0,15000);
INSERT INTO "card_attempts" VALUES(3,'i0urpb1cbh4j2r7owa7o1eajjiwjkup0','checkout','succeeded',3,NULL,'i0urpb1cbh4j2r7owa7o1eajjiwjkup0','http://portal.test/demo/bank/i0urpb1cbh4j2r7owa7o1eajjiwjkup0','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,15000);
INSERT INTO "card_attempts" VALUES(4,'n2minke5eb5nylr6peqx6itzvuqisnce','checkout','succeeded',4,NULL,'n2minke5eb5nylr6peqx6itzvuqisnce','http://portal.test/demo/bank/n2minke5eb5nylr6peqx6itzvuqisnce','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,10000);
INSERT INTO "card_attempts" VALUES(5,'6wb7kee3an6ue6peitdsnbcrlv6qmjmb','checkout','succeeded',5,NULL,'6wb7kee3an6ue6peitdsnbcrlv6qmjmb','http://portal.test/demo/bank/6wb7kee3an6ue6peitdsnbcrlv6qmjmb','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,10000);
INSERT INTO "card_attempts" VALUES(6,'6n36rwcuh5bgkqevmvmdtelg2tn6e3qx','checkout','succeeded',6,NULL,'6n36rwcuh5bgkqevmvmdtelg2tn6e3qx','http://portal.test/demo/bank/6n36rwcuh5bgkqevmvmdtelg2tn6e3qx','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,15000);
INSERT INTO "card_attempts" VALUES(7,'v3t2ky4oo4rfcru058ajllh11s0b9x0a','checkout','succeeded',7,NULL,'v3t2ky4oo4rfcru058ajllh11s0b9x0a','http://portal.test/demo/bank/v3t2ky4oo4rfcru058ajllh11s0b9x0a','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,8000);
INSERT INTO "card_attempts" VALUES(8,'y9lqflzo8f28ijes782mrfrgq47orcwn','checkout','succeeded',8,NULL,'y9lqflzo8f28ijes782mrfrgq47orcwn','http://portal.test/demo/bank/y9lqflzo8f28ijes782mrfrgq47orcwn','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,9000);
INSERT INTO "card_attempts" VALUES(9,'ac4gnjug7e8oqv574jtqvfcua7mz2ps8','checkout','succeeded',9,NULL,'ac4gnjug7e8oqv574jtqvfcua7mz2ps8','http://portal.test/demo/bank/ac4gnjug7e8oqv574jtqvfcua7mz2ps8','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,30000);
INSERT INTO "card_attempts" VALUES(10,'snw7ubrhfodghm47h8aios9n4gg2knel','checkout','succeeded',10,NULL,'snw7ubrhfodghm47h8aios9n4gg2knel','http://portal.test/demo/bank/snw7ubrhfodghm47h8aios9n4gg2knel','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,10000);
INSERT INTO "card_attempts" VALUES(11,'qjsyshf2jskt5v5r501cjqpl19rvrj0c','checkout','succeeded',11,NULL,'qjsyshf2jskt5v5r501cjqpl19rvrj0c','http://portal.test/demo/bank/qjsyshf2jskt5v5r501cjqpl19rvrj0c','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,15000);
INSERT INTO "card_attempts" VALUES(12,'lhwv1b2bmhluh8uz4rjrpnp2dbcfdslc','checkout','succeeded',12,NULL,'lhwv1b2bmhluh8uz4rjrpnp2dbcfdslc','http://portal.test/demo/bank/lhwv1b2bmhluh8uz4rjrpnp2dbcfdslc','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,10000);
INSERT INTO "card_attempts" VALUES(13,'3if5swwdgaxp2wbeb5p7ghd791x20hwz','checkout','succeeded',13,NULL,'3if5swwdgaxp2wbeb5p7ghd791x20hwz','http://portal.test/demo/bank/3if5swwdgaxp2wbeb5p7ghd791x20hwz','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,10000);
INSERT INTO "card_attempts" VALUES(14,'611dqqdfn9u9ervnguo3iu58i3jw6ngz','checkout','succeeded',14,NULL,'611dqqdfn9u9ervnguo3iu58i3jw6ngz','http://portal.test/demo/bank/611dqqdfn9u9ervnguo3iu58i3jw6ngz','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,10000);
INSERT INTO "card_attempts" VALUES(15,'p5ex5onysbvmkdusvbngy1wcdnd3evs9','checkout','succeeded',15,NULL,'p5ex5onysbvmkdusvbngy1wcdnd3evs9','http://portal.test/demo/bank/p5ex5onysbvmkdusvbngy1wcdnd3evs9','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,13000);
INSERT INTO "card_attempts" VALUES(16,'4i86pyx7xa4auoxqjk1f5vv82e79c8sa','checkout','succeeded',16,NULL,'4i86pyx7xa4auoxqjk1f5vv82e79c8sa','http://portal.test/demo/bank/4i86pyx7xa4auoxqjk1f5vv82e79c8sa','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,22000);
INSERT INTO "card_attempts" VALUES(17,'b8isemxchcybhoyz4w5wml737e87ysrc','checkout','succeeded',17,NULL,'b8isemxchcybhoyz4w5wml737e87ysrc','http://portal.test/demo/bank/b8isemxchcybhoyz4w5wml737e87ysrc','good',1,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','demo_card',0,0,0,22000);
INSERT INTO "card_attempts" VALUES(18,'6skx1ap5bij9alqpsiyt601ey7unkgqo','new_card','succeeded',NULL,18,'6skx1ap5bij9alqpsiyt601ey7unkgqo','http://portal.test/demo/bank/6skx1ap5bij9alqpsiyt601ey7unkgqo','other',0,0,'2026-06-01 08:00:00.000000','2026-06-01 08:05:00.000000','instant',0,0,0,0);
INSERT INTO "card_attempts" VALUES(19,'zdc99vg41lpbwqnrzt1d6adxbzbrrwdw','checkout','succeeded',18,NULL,'zdc99vg41lpbwqnrzt1d6adxbzbrrwdw','http://portal.test/demo/bank/zdc99vg41lpbwqnrzt1d6adxbzbrrwdw','good',1,0,'2026-12-31 09:00:00.000000','2026-12-31 09:05:00.000000','demo_card',0,0,0,990);
INSERT INTO "card_attempts" VALUES(20,'fa6vu67bu9olvfdphzsl2rs7g8w30afm','checkout','succeeded',19,NULL,'fa6vu67bu9olvfdphzsl2rs7g8w30afm','http://portal.test/demo/bank/fa6vu67bu9olvfdphzsl2rs7g8w30afm','good',1,0,'2026-12-31 09:00:00.000000','2026-12-31 09:05:00.000000','demo_card',0,0,0,990);
INSERT INTO "card_attempts" VALUES(21,'0iuyvthw62knemtflb02iyonw1tx0wva','checkout','succeeded',20,NULL,'0iuyvthw62knemtflb02iyonw1tx0wva','http://portal.test/demo/bank/0iuyvthw62knemtflb02iyonw1tx0wva','good',1,0,'2026-12-31 09:00:00.000000','2026-12-31 09:05:00.000000','demo_card',0,0,0,9010);
INSERT INTO "card_attempts" VALUES(22,'vaijp4c6f4abxkgt0za5co95g6jsdz2v','checkout','succeeded',21,NULL,'vaijp4c6f4abxkgt0za5co95g6jsdz2v','http://portal.test/demo/bank/vaijp4c6f4abxkgt0za5co95g6jsdz2v','good',1,0,'2026-12-31 09:00:00.000000','2026-12-31 09:05:00.000000','demo_card',0,0,0,10837);
INSERT INTO "card_attempts" VALUES(23,'zqb2j933lvlkuradylaf5htqw38xpcux','checkout','succeeded',22,NULL,'zqb2j933lvlkuradylaf5htqw38xpcux','http://portal.test/demo/bank/zqb2j933lvlkuradylaf5htqw38xpcux','good',1,0,'2026-12-31 09:00:00.000000','2026-12-31 09:05:00.000000','demo_card',0,0,0,15000);
INSERT INTO "card_attempts" VALUES(24,'q3vh9yk2o4o1m3hbmrp8vpo7t2z62qn7','checkout','succeeded',23,NULL,'q3vh9yk2o4o1m3hbmrp8vpo7t2z62qn7','http://portal.test/demo/bank/q3vh9yk2o4o1m3hbmrp8vpo7t2z62qn7','good',1,0,'2026-12-31 09:00:00.000000','2026-12-31 09:05:00.000000','demo_card',0,0,0,10000);
INSERT INTO "card_attempts" VALUES(25,'9f7kgfmnthxm6veayv6f0v8njyqntw6i','checkout','succeeded',27,NULL,'9f7kgfmnthxm6veayv6f0v8njyqntw6i','http://portal.test/demo/bank/9f7kgfmnthxm6veayv6f0v8njyqntw6i','good',1,0,'2026-12-31 09:00:00.000000','2026-12-31 09:05:00.000000','demo_card',0,0,0,990);
INSERT INTO "card_attempts" VALUES(26,'h2z8r5wr0q2yymjcg9p5fwviw6xzhmir','off_session','succeeded',28,19,NULL,NULL,'good',1,0,'2027-01-28 09:00:00.000000','2027-01-28 09:05:00.000000','demo_card',0,0,0,990);
INSERT INTO "card_attempts" VALUES(27,'fowtwtjdpkrxoxxyy6h3aclvimx20j3t','off_session','succeeded',29,19,NULL,NULL,'good',1,0,'2027-02-25 09:00:00.000000','2027-02-25 09:05:00.000000','demo_card',0,0,0,990);
INSERT INTO "card_attempts" VALUES(28,'2bzxr2y60boaz4ql7puilsq0lwd7138v','off_session','failed',30,1,NULL,NULL,'failing',0,0,'2027-03-08 09:00:00.000000','2027-03-08 09:05:00.000000','demo_card',0,0,0,0);
INSERT INTO "card_attempts" VALUES(29,'uz8f9l6h7eyukuiik374x5yy69a327nj','off_session','failed',30,1,NULL,NULL,'failing',0,0,'2027-03-09 09:00:00.000000','2027-03-09 09:05:00.000000','demo_card',0,0,0,0);
INSERT INTO "card_attempts" VALUES(30,'d58ghulk3b5hq3mslv5cu7639dk69m6z','checkout','succeeded',31,NULL,'d58ghulk3b5hq3mslv5cu7639dk69m6z','http://portal.test/demo/bank/d58ghulk3b5hq3mslv5cu7639dk69m6z','good',1,0,'2027-03-10 08:00:00.000000','2027-03-10 08:05:00.000000','demo_card',0,0,0,10000);
INSERT INTO "card_attempts" VALUES(31,'41v6w8kmx6g7rhu5bb0mvfgi9gwblfln','checkout','succeeded',32,NULL,'41v6w8kmx6g7rhu5bb0mvfgi9gwblfln','http://portal.test/demo/bank/41v6w8kmx6g7rhu5bb0mvfgi9gwblfln','good',1,0,'2027-03-10 08:00:00.000000','2027-03-10 08:05:00.000000','demo_card',0,0,0,15000);
CREATE TABLE catch_ups (
	id INTEGER NOT NULL, 
	gateway VARCHAR(40) NOT NULL, 
	read_until DATETIME NOT NULL, 
	CONSTRAINT pk_catch_ups PRIMARY KEY (id), 
	CONSTRAINT uq_catch_ups_gateway UNIQUE (gateway)
);
INSERT INTO "catch_ups" VALUES(1,'instant','2026-12-31 09:00:00.000000');
INSERT INTO "catch_ups" VALUES(2,'demo_card','2026-12-31 09:00:00.000000');
CREATE TABLE child_options (
	id INTEGER NOT NULL, 
	family_type_id INTEGER NOT NULL, 
	child_type_id INTEGER NOT NULL, 
	price BIGINT, is_paid BOOLEAN, 
	CONSTRAINT pk_child_options PRIMARY KEY (id), 
	CONSTRAINT fk_child_options_child_type_id FOREIGN KEY(child_type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_child_options_family_type_id FOREIGN KEY(family_type_id) REFERENCES family_types (id)
);
INSERT INTO "child_options" VALUES(1,1,3,NULL,NULL);
INSERT INTO "child_options" VALUES(3,3,3,NULL,NULL);
INSERT INTO "child_options" VALUES(4,4,3,6150,NULL);
INSERT INTO "child_options" VALUES(5,4,4,12300,NULL);
INSERT INTO "child_options" VALUES(7,2,3,NULL,NULL);
INSERT INTO "child_options" VALUES(8,5,3,NULL,NULL);
CREATE TABLE consumer_requests (
	id INTEGER NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	state VARCHAR(40) NOT NULL, 
	received_at DATETIME NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	variable_symbol VARCHAR(10), 
	is_for_cause BOOLEAN NOT NULL, 
	reason VARCHAR(500), 
	from_day DATE, 
	user_id INTEGER, 
	is_proved BOOLEAN NOT NULL, 
	stopped_renewal_ids JSON NOT NULL, 
	payment_id INTEGER, 
	CONSTRAINT pk_consumer_requests PRIMARY KEY (id), 
	CONSTRAINT fk_consumer_requests_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT fk_consumer_requests_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT uq_consumer_requests_code UNIQUE (code)
);
CREATE TABLE content_access (
	id INTEGER NOT NULL, 
	code VARCHAR(64) NOT NULL, 
	description VARCHAR(100) NOT NULL, descriptions JSON DEFAULT '{}' NOT NULL, needs_address BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_content_access PRIMARY KEY (id), 
	CONSTRAINT uq_content_access_code UNIQUE (code)
);
INSERT INTO "content_access" VALUES(1,'web','All articles','{"en": "All articles", "sk": "V\u0161etky \u010dl\u00e1nky", "cs": "V\u0161echny \u010dl\u00e1nky", "de": "Alle Artikel"}',0);
INSERT INTO "content_access" VALUES(2,'club','Club events and podcasts','{"en": "Club events and podcasts", "sk": "Klubov\u00e9 podujatia a podcasty", "cs": "Klubov\u00e9 akce a podcasty", "de": "Club-Events und Podcasts"}',0);
CREATE TABLE discounts (
	id INTEGER NOT NULL, 
	code VARCHAR(64) NOT NULL, 
	percent INTEGER, 
	amount BIGINT, 
	types JSON NOT NULL, 
	starts_at DATETIME, 
	ends_at DATETIME, 
	max_uses INTEGER, 
	once_per_customer BOOLEAN NOT NULL, 
	renewals BOOLEAN NOT NULL, 
	CONSTRAINT pk_discounts PRIMARY KEY (id), 
	CONSTRAINT ck_discounts_size CHECK ((percent IS NULL) <> (amount IS NULL)), 
	CONSTRAINT uq_discounts_code UNIQUE (code)
);
INSERT INTO "discounts" VALUES(1,'WELCOME',2000,NULL,'["web_year", "duo_year", "family_year"]',NULL,NULL,NULL,0,0);
INSERT INTO "discounts" VALUES(2,'ONCE',2000,NULL,'[]',NULL,NULL,NULL,0,0);
INSERT INTO "discounts" VALUES(3,'ALWAYS',1000,NULL,'[]',NULL,NULL,NULL,0,1);
CREATE TABLE families (
	id INTEGER NOT NULL, 
	owner_id INTEGER NOT NULL, 
	name VARCHAR(100), 
	offered_to_id INTEGER, 
	created_at DATETIME NOT NULL, 
	invitations_sent INTEGER NOT NULL, 
	invitations_since DATETIME, awaits_proof BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_families PRIMARY KEY (id), 
	CONSTRAINT fk_families_offered_to_id FOREIGN KEY(offered_to_id) REFERENCES users (id), 
	CONSTRAINT fk_families_owner_id FOREIGN KEY(owner_id) REFERENCES users (id)
);
INSERT INTO "families" VALUES(1,2,NULL,NULL,'2026-03-16 09:00:00.000000',0,NULL,0);
INSERT INTO "families" VALUES(2,3,NULL,NULL,'2026-06-01 08:00:00.000000',0,NULL,0);
INSERT INTO "families" VALUES(3,6,NULL,NULL,'2026-06-01 08:00:00.000000',0,NULL,0);
INSERT INTO "families" VALUES(4,9,NULL,NULL,'2026-06-01 08:00:00.000000',0,NULL,0);
INSERT INTO "families" VALUES(5,11,NULL,NULL,'2026-06-01 08:00:00.000000',0,NULL,0);
INSERT INTO "families" VALUES(6,15,NULL,NULL,'2026-06-01 08:00:00.000000',0,NULL,0);
INSERT INTO "families" VALUES(7,16,NULL,NULL,'2026-06-01 08:00:00.000000',0,NULL,0);
INSERT INTO "families" VALUES(8,17,NULL,NULL,'2026-06-01 08:00:00.000000',0,NULL,0);
INSERT INTO "families" VALUES(9,12,NULL,NULL,'2026-12-31 09:00:00.000000',0,NULL,0);
INSERT INTO "families" VALUES(10,13,NULL,NULL,'2026-12-31 09:00:00.000000',0,NULL,0);
INSERT INTO "families" VALUES(11,22,NULL,NULL,'2027-03-10 08:00:00.000000',0,NULL,0);
CREATE TABLE family_history (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	change VARCHAR(40) NOT NULL, 
	actor_kind VARCHAR(40) NOT NULL, 
	actor_id INTEGER, 
	person_id INTEGER, 
	details JSON NOT NULL, 
	CONSTRAINT pk_family_history PRIMARY KEY (id), 
	CONSTRAINT fk_family_history_actor_id FOREIGN KEY(actor_id) REFERENCES users (id), 
	CONSTRAINT fk_family_history_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_family_history_person_id FOREIGN KEY(person_id) REFERENCES users (id), 
	CONSTRAINT ck_family_history_actorkind CHECK (actor_kind IN ('customer', 'staff', 'api', 'system'))
);
INSERT INTO "family_history" VALUES(1,1,'2026-03-16 09:00:00.000000','started','customer',2,NULL,'{"count": 4}');
INSERT INTO "family_history" VALUES(2,2,'2026-06-01 08:00:00.000000','started','customer',3,NULL,'{"count": 4}');
INSERT INTO "family_history" VALUES(3,3,'2026-06-01 08:00:00.000000','started','customer',6,NULL,'{"count": 4}');
INSERT INTO "family_history" VALUES(4,3,'2026-06-01 08:00:00.000000','refunded','staff',NULL,NULL,'{"start_at": "2026-06-01T08:00:00Z"}');
INSERT INTO "family_history" VALUES(5,4,'2026-06-01 08:00:00.000000','started','customer',9,NULL,'{"count": 5}');
INSERT INTO "family_history" VALUES(6,5,'2026-06-01 08:00:00.000000','started','customer',11,NULL,'{"count": 4}');
INSERT INTO "family_history" VALUES(7,6,'2026-06-01 08:00:00.000000','started','customer',15,NULL,'{"count": 1}');
INSERT INTO "family_history" VALUES(8,7,'2026-06-01 08:00:00.000000','started','customer',16,NULL,'{"count": 3}');
INSERT INTO "family_history" VALUES(9,8,'2026-06-01 08:00:00.000000','started','customer',17,NULL,'{"count": 3}');
INSERT INTO "family_history" VALUES(10,9,'2026-12-31 09:00:00.000000','started','customer',12,NULL,'{"count": 4}');
INSERT INTO "family_history" VALUES(11,10,'2026-12-31 09:00:00.000000','started','customer',13,NULL,'{"count": 4}');
INSERT INTO "family_history" VALUES(12,4,'2026-12-31 09:00:00.000000','seats_added','staff',NULL,NULL,'{"count": 2}');
INSERT INTO "family_history" VALUES(13,5,'2026-12-31 09:00:00.000000','renewed','staff',NULL,NULL,'{"end_at": "2028-06-01T08:00:00Z", "count": 0}');
INSERT INTO "family_history" VALUES(14,2,'2026-12-31 09:00:00.000000','activated','customer',21,21,'{}');
INSERT INTO "family_history" VALUES(15,11,'2027-03-10 08:00:00.000000','started','customer',22,NULL,'{"count": 4}');
CREATE TABLE "family_managers" (
	family_id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	CONSTRAINT pk_family_managers PRIMARY KEY (family_id, user_id), 
	CONSTRAINT fk_family_managers_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT fk_family_managers_family_id FOREIGN KEY(family_id) REFERENCES families (id)
);
CREATE TABLE "family_types" (
	id INTEGER NOT NULL, 
	parent_type_id INTEGER NOT NULL, 
	count INTEGER, 
	donation_method VARCHAR(40) NOT NULL, 
	days INTEGER, 
	is_paid BOOLEAN NOT NULL, 
	link_lifetime VARCHAR(20), 
	swaps_per_term INTEGER, 
	grace VARCHAR(20), 
	ends_at DATETIME, 
	CONSTRAINT pk_family_types PRIMARY KEY (id), 
	CONSTRAINT uq_family_types_parent_type_id UNIQUE (parent_type_id), 
	CONSTRAINT fk_family_types_parent_type_id FOREIGN KEY(parent_type_id) REFERENCES subscription_types (id), 
	CONSTRAINT ck_family_types_count CHECK (count BETWEEN 0 AND 100000), 
	CONSTRAINT ck_family_types_days CHECK ((donation_method = 'fixed_days') = (days IS NOT NULL)), 
	CONSTRAINT ck_family_types_donationmethod CHECK (donation_method IN ('copy', 'fixed_days', 'fixed_end')), 
	CONSTRAINT ck_family_types_ends_at CHECK ((donation_method = 'fixed_end') = (ends_at IS NOT NULL))
);
INSERT INTO "family_types" VALUES(1,5,4,'copy',NULL,1,NULL,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(2,6,1,'copy',NULL,1,NULL,0,'1 day',NULL);
INSERT INTO "family_types" VALUES(3,7,0,'copy',NULL,1,NULL,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(4,8,NULL,'copy',NULL,1,NULL,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(5,9,3,'fixed_days',30,0,NULL,NULL,NULL,NULL);
CREATE TABLE figures (
	id INTEGER NOT NULL, 
	figures JSON NOT NULL, 
	CONSTRAINT pk_figures PRIMARY KEY (id)
);
CREATE TABLE former_addresses (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	was_confirmed BOOLEAN NOT NULL, 
	given_up_at DATETIME NOT NULL, 
	CONSTRAINT pk_former_addresses PRIMARY KEY (id), 
	CONSTRAINT fk_former_addresses_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
CREATE TABLE former_join_links (
	code VARCHAR(32) NOT NULL, 
	CONSTRAINT pk_former_join_links PRIMARY KEY (code)
);
CREATE TABLE "gifts" (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	recipient_email VARCHAR(254), 
	starts_at DATETIME, 
	code VARCHAR(32), 
	timezone VARCHAR(64) NOT NULL, 
	locale VARCHAR(10) NOT NULL, 
	recipient_name VARCHAR(100), 
	donor_name VARCHAR(254) NOT NULL, 
	message VARCHAR(500), 
	due_at DATETIME, 
	error VARCHAR(500), 
	sent_at DATETIME, 
	recipient_id INTEGER, 
	subscription_id INTEGER, 
	made_account BOOLEAN NOT NULL, 
	has_bounced BOOLEAN NOT NULL, 
	is_reminded BOOLEAN NOT NULL, 
	type_id INTEGER NOT NULL, 
	length VARCHAR(20) NOT NULL, 
	seats JSON, 
	addressed_at DATETIME NOT NULL, design VARCHAR(40) DEFAULT 'classic' NOT NULL, postal JSON, 
	CONSTRAINT pk_gifts PRIMARY KEY (id), 
	CONSTRAINT fk_gifts_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_gifts_code UNIQUE (code), 
	CONSTRAINT uq_gifts_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_gifts_giftstatus CHECK (status IN ('not_sent', 'sent', 'canceled')), 
	CONSTRAINT ck_gifts_recipient CHECK (code IS NOT NULL OR recipient_email IS NOT NULL), 
	CONSTRAINT uq_gifts_payment_id UNIQUE (payment_id), 
	CONSTRAINT ck_gifts_due CHECK (status = 'not_sent' OR due_at IS NULL), 
	CONSTRAINT fk_gifts_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT ck_gifts_sent CHECK (status <> 'sent' OR subscription_id IS NOT NULL), 
	CONSTRAINT fk_gifts_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_gifts_recipient_id FOREIGN KEY(recipient_id) REFERENCES users (id)
);
INSERT INTO "gifts" VALUES(1,26,'sent','given@example.com','2019-12-31 23:00:00.000000',NULL,'Europe/Bratislava','en',NULL,'yearly@example.com',NULL,NULL,NULL,'2026-12-31 09:00:00.000000',10,26,0,0,0,1,'1 month',NULL,'2026-12-31 09:00:00.000000','classic',NULL);
CREATE TABLE imported_rows (
	step VARCHAR(40) NOT NULL, 
	remp_id BIGINT NOT NULL, 
	target_id INTEGER, 
	digest VARCHAR(64) NOT NULL, 
	is_left BOOLEAN NOT NULL, 
	remarks JSON, 
	CONSTRAINT pk_imported_rows PRIMARY KEY (step, remp_id)
)
 WITHOUT ROWID

;
CREATE TABLE invoice_series (
	name VARCHAR(60) NOT NULL, 
	last INTEGER NOT NULL, 
	CONSTRAINT pk_invoice_series PRIMARY KEY (name)
);
INSERT INTO "invoice_series" VALUES('2026-#',27);
INSERT INTO "invoice_series" VALUES('CN-2026-#',1);
INSERT INTO "invoice_series" VALUES('2027-#',4);
CREATE TABLE invoices (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	day DATE NOT NULL, 
	number VARCHAR(60), 
	series VARCHAR(60), 
	position INTEGER, 
	corrects_id INTEGER, 
	net BIGINT NOT NULL, 
	gross BIGINT NOT NULL, 
	content JSON NOT NULL, 
	CONSTRAINT pk_invoices PRIMARY KEY (id), 
	CONSTRAINT fk_invoices_corrects_id FOREIGN KEY(corrects_id) REFERENCES invoices (id), 
	CONSTRAINT uq_invoices_number UNIQUE (number), 
	CONSTRAINT uq_invoices_series_position UNIQUE (series, position), 
	CONSTRAINT fk_invoices_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT ck_invoices_invoicekind CHECK (kind IN ('invoice', 'credit_note', 'supplement'))
);
INSERT INTO "invoices" VALUES(1,1,'invoice','2026-03-11','2026-000001','2026-#',1,NULL,8130,10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "declined@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "declined@example.com", "buyer_reference": null, "variable_symbol": "6428835809", "paid_on": "2026-03-11", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2026-03-11", "end": "2027-03-11", "length": null}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(2,2,'invoice','2026-03-16','2026-000002','2026-#',2,NULL,12195,15000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "announced@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "announced@example.com", "buyer_reference": null, "variable_symbol": "2517504175", "paid_on": "2026-03-16", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Family", "count": 1, "vat": "23", "gross": 15000, "net": 12195, "start": "2026-03-16", "end": "2027-03-16", "length": null}], "rates": [["23", 12195, 15000]]}');
INSERT INTO "invoices" VALUES(3,3,'invoice','2026-06-01','2026-000003','2026-#',3,NULL,12195,15000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "yearly@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "yearly@example.com", "buyer_reference": null, "variable_symbol": "4597799273", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Family", "count": 1, "vat": "23", "gross": 15000, "net": 12195, "start": "2026-06-01", "end": "2027-06-01", "length": null}], "rates": [["23", 12195, 15000]]}');
INSERT INTO "invoices" VALUES(4,4,'invoice','2026-06-01','2026-000004','2026-#',4,NULL,8130,10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "off@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "off@example.com", "buyer_reference": null, "variable_symbol": "5807019977", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2026-06-01", "end": "2027-06-01", "length": null}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(5,5,'invoice','2026-06-01','2026-000005','2026-#',5,NULL,8130,10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "stopped@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "stopped@example.com", "buyer_reference": null, "variable_symbol": "3653805770", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2026-06-01", "end": "2027-06-01", "length": null}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(6,6,'invoice','2026-06-01','2026-000006','2026-#',6,NULL,12195,15000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "refunded@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "refunded@example.com", "buyer_reference": null, "variable_symbol": "3691165229", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Family", "count": 1, "vat": "23", "gross": 15000, "net": 12195, "start": "2026-06-01", "end": "2027-06-01", "length": null}], "rates": [["23", 12195, 15000]]}');
INSERT INTO "invoices" VALUES(7,6,'credit_note','2026-06-01','CN-2026-000001','CN-2026-#',1,6,-12195,-15000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "refunded@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "refunded@example.com", "buyer_reference": null, "variable_symbol": "3691165229", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Family", "count": 1, "vat": "23", "gross": 15000, "net": 12195, "start": "2026-06-01", "end": "2027-06-01", "length": null}], "rates": [["23", 12195, 15000]]}');
INSERT INTO "invoices" VALUES(8,7,'invoice','2026-06-01','2026-000007','2026-#',7,NULL,6504,8000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "once@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "once@example.com", "buyer_reference": null, "variable_symbol": "6463140166", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2026-06-01", "end": "2027-06-01", "length": null}, {"name": "Discount ONCE", "count": 1, "vat": "23", "gross": -2000, "net": -1626, "start": null, "end": null, "length": null}], "rates": [["23", 6504, 8000]]}');
INSERT INTO "invoices" VALUES(9,8,'invoice','2026-06-01','2026-000008','2026-#',8,NULL,7317,9000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "always@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "always@example.com", "buyer_reference": null, "variable_symbol": "7258351874", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2026-06-01", "end": "2027-06-01", "length": null}, {"name": "Discount ALWAYS", "count": 1, "vat": "23", "gross": -1000, "net": -813, "start": null, "end": null, "length": null}], "rates": [["23", 7317, 9000]]}');
INSERT INTO "invoices" VALUES(10,9,'invoice','2026-06-01','2026-000009','2026-#',9,NULL,24390,30000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "team@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "team@example.com", "buyer_reference": null, "variable_symbol": "3139417858", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Team", "count": 5, "vat": "23", "gross": 30000, "net": 24390, "start": "2026-06-01", "end": "2027-06-01", "length": null}], "rates": [["23", 24390, 30000]]}');
INSERT INTO "invoices" VALUES(11,10,'invoice','2026-06-01','2026-000010','2026-#',10,NULL,8130,10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "given@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "given@example.com", "buyer_reference": null, "variable_symbol": "1479704058", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2026-06-01", "end": "2027-06-01", "length": null}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(12,11,'invoice','2026-06-01','2026-000011','2026-#',11,NULL,12195,15000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "by_staff@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "by_staff@example.com", "buyer_reference": null, "variable_symbol": "1344264982", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Family", "count": 1, "vat": "23", "gross": 15000, "net": 12195, "start": "2026-06-01", "end": "2027-06-01", "length": null}], "rates": [["23", 12195, 15000]]}');
INSERT INTO "invoices" VALUES(13,12,'invoice','2026-06-01','2026-000012','2026-#',12,NULL,8130,10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "upgraded@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "upgraded@example.com", "buyer_reference": null, "variable_symbol": "2824622115", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2026-06-01", "end": "2027-06-01", "length": null}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(14,13,'invoice','2026-06-01','2026-000013','2026-#',13,NULL,8130,10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "both@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "both@example.com", "buyer_reference": null, "variable_symbol": "6515355180", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2026-06-01", "end": "2027-06-01", "length": null}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(15,14,'invoice','2026-06-01','2026-000014','2026-#',14,NULL,8130,10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "by_hand@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "by_hand@example.com", "buyer_reference": null, "variable_symbol": "9177368075", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2026-06-01", "end": "2027-06-01", "length": null}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(16,15,'invoice','2026-06-01','2026-000015','2026-#',15,NULL,10569,13000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "dearer@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "dearer@example.com", "buyer_reference": null, "variable_symbol": "6096030154", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Duo", "count": 1, "vat": "23", "gross": 13000, "net": 10569, "start": "2026-06-01", "end": "2027-06-01", "length": null}], "rates": [["23", 10569, 13000]]}');
INSERT INTO "invoices" VALUES(17,16,'invoice','2026-06-01','2026-000016','2026-#',16,NULL,17886,22000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "asked@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "asked@example.com", "buyer_reference": null, "variable_symbol": "1580878736", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Patron", "count": 1, "vat": "23", "gross": 22000, "net": 17886, "start": "2026-06-01", "end": "2027-06-01", "length": null}], "rates": [["23", 17886, 22000]]}');
INSERT INTO "invoices" VALUES(18,17,'invoice','2026-06-01','2026-000017','2026-#',17,NULL,17886,22000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "agreed@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "agreed@example.com", "buyer_reference": null, "variable_symbol": "1924771991", "paid_on": "2026-06-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Patron", "count": 1, "vat": "23", "gross": 22000, "net": 17886, "start": "2026-06-01", "end": "2027-06-01", "length": null}], "rates": [["23", 17886, 22000]]}');
INSERT INTO "invoices" VALUES(19,18,'invoice','2026-12-31','2026-000018','2026-#',18,NULL,805,990,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "monthly@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "monthly@example.com", "buyer_reference": null, "variable_symbol": "8770785109", "paid_on": "2026-12-31", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, monthly", "count": 1, "vat": "23", "gross": 990, "net": 805, "start": "2026-12-31", "end": "2027-01-31", "length": null}], "rates": [["23", 805, 990]]}');
INSERT INTO "invoices" VALUES(20,19,'invoice','2026-12-31','2026-000019','2026-#',19,NULL,805,990,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "changed@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "changed@example.com", "buyer_reference": null, "variable_symbol": "2627549963", "paid_on": "2026-12-31", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, monthly", "count": 1, "vat": "23", "gross": 990, "net": 805, "start": "2026-12-31", "end": "2027-01-31", "length": null}], "rates": [["23", 805, 990]]}');
INSERT INTO "invoices" VALUES(21,20,'invoice','2026-12-31','2026-000020','2026-#',20,NULL,7325,9010,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "changed@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "changed@example.com", "buyer_reference": null, "variable_symbol": "5876877928", "paid_on": "2026-12-31", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2026-12-31", "end": "2027-12-31", "length": null}, {"name": "Unused time: Web, monthly", "count": 1, "vat": "23", "gross": -990, "net": -805, "start": null, "end": null, "length": null}], "rates": [["23", 7325, 9010]]}');
INSERT INTO "invoices" VALUES(22,21,'invoice','2026-12-31','2026-000021','2026-#',21,NULL,8811,10837,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "upgraded@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "upgraded@example.com", "buyer_reference": null, "variable_symbol": "5516053350", "paid_on": "2026-12-31", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Family", "count": 1, "vat": "23", "gross": 15000, "net": 12196, "start": "2026-12-31", "end": "2027-12-31", "length": null}, {"name": "Unused time: Web, yearly", "count": 1, "vat": "23", "gross": -4163, "net": -3385, "start": null, "end": null, "length": null}], "rates": [["23", 8811, 10837]]}');
INSERT INTO "invoices" VALUES(23,22,'invoice','2026-12-31','2026-000022','2026-#',22,NULL,12195,15000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "both@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "both@example.com", "buyer_reference": null, "variable_symbol": "2685052266", "paid_on": "2026-12-31", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Family", "count": 1, "vat": "23", "gross": 15000, "net": 12195, "start": "2026-12-31", "end": "2027-12-31", "length": null}], "rates": [["23", 12195, 15000]]}');
INSERT INTO "invoices" VALUES(24,23,'invoice','2026-12-31','2026-000023','2026-#',23,NULL,8130,10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "by_hand@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "by_hand@example.com", "buyer_reference": null, "variable_symbol": "7882838981", "paid_on": "2026-12-31", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2027-06-01", "end": "2028-06-01", "length": null}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(25,24,'invoice','2026-12-31','2026-000024','2026-#',24,NULL,4062,4996,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "team@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "team@example.com", "buyer_reference": null, "variable_symbol": "5149866886", "paid_on": "2026-12-31", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Team, until 1 June 2027", "count": 2, "vat": "23", "gross": 4996, "net": 4062, "start": "2026-12-31", "end": "2027-06-01", "length": null}], "rates": [["23", 4062, 4996]]}');
INSERT INTO "invoices" VALUES(26,25,'invoice','2026-12-31','2026-000025','2026-#',25,NULL,12195,15000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "by_staff@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "by_staff@example.com", "buyer_reference": null, "variable_symbol": "7228134441", "paid_on": "2026-12-31", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Family", "count": 1, "vat": "23", "gross": 15000, "net": 12195, "start": "2027-06-01", "end": "2028-06-01", "length": null}], "rates": [["23", 12195, 15000]]}');
INSERT INTO "invoices" VALUES(27,26,'invoice','2026-12-31','2026-000026','2026-#',26,NULL,805,990,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "yearly@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "yearly@example.com", "buyer_reference": null, "variable_symbol": "1810850877", "paid_on": "2026-12-31", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, monthly, as a gift", "count": 1, "vat": "23", "gross": 990, "net": 805, "start": null, "end": null, "length": "1 month"}], "rates": [["23", 805, 990]]}');
INSERT INTO "invoices" VALUES(28,27,'invoice','2026-12-31','2026-000027','2026-#',27,NULL,805,990,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "member@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "member@example.com", "buyer_reference": null, "variable_symbol": "9814841574", "paid_on": "2026-12-31", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, monthly", "count": 1, "vat": "23", "gross": 990, "net": 805, "start": "2026-12-31", "end": "2027-01-31", "length": null}], "rates": [["23", 805, 990]]}');
INSERT INTO "invoices" VALUES(29,28,'invoice','2027-01-28','2027-000001','2027-#',1,NULL,805,990,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "monthly@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "monthly@example.com", "buyer_reference": null, "variable_symbol": "9323690514", "paid_on": "2027-01-28", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, monthly", "count": 1, "vat": "23", "gross": 990, "net": 805, "start": "2027-01-31", "end": "2027-02-28", "length": null}], "rates": [["23", 805, 990]]}');
INSERT INTO "invoices" VALUES(30,29,'invoice','2027-02-25','2027-000002','2027-#',2,NULL,805,990,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "monthly@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "monthly@example.com", "buyer_reference": null, "variable_symbol": "5573073028", "paid_on": "2027-02-25", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, monthly", "count": 1, "vat": "23", "gross": 990, "net": 805, "start": "2027-02-28", "end": "2027-03-31", "length": null}], "rates": [["23", 805, 990]]}');
INSERT INTO "invoices" VALUES(31,31,'invoice','2027-03-10','2027-000003','2027-#',3,NULL,8130,10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "double@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "double@example.com", "buyer_reference": null, "variable_symbol": "4805711515", "paid_on": "2027-03-10", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2027-03-10", "end": "2028-03-10", "length": null}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(32,32,'invoice','2027-03-10','2027-000004','2027-#',4,NULL,12195,15000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "double@example.com", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "double@example.com", "buyer_reference": null, "variable_symbol": "8020634495", "paid_on": "2027-03-10", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Family", "count": 1, "vat": "23", "gross": 15000, "net": 12195, "start": "2027-03-10", "end": "2028-03-10", "length": null}], "rates": [["23", 12195, 15000]]}');
CREATE TABLE join_links (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	domains JSON NOT NULL, 
	CONSTRAINT pk_join_links PRIMARY KEY (id), 
	CONSTRAINT fk_join_links_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_join_links_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_join_links_code UNIQUE (code), 
	CONSTRAINT uq_join_links_family_id_type_id UNIQUE (family_id, type_id)
);
CREATE TABLE "mailed_links" (
	id INTEGER NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	purpose VARCHAR(40) NOT NULL, 
	user_id INTEGER, 
	email VARCHAR(254) NOT NULL, 
	leads_to VARCHAR(500), 
	expires_at DATETIME NOT NULL, payment_id INTEGER, 
	CONSTRAINT pk_mailed_links PRIMARY KEY (id), 
	CONSTRAINT fk_mailed_links_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_mailed_links_code UNIQUE (code)
);
INSERT INTO "mailed_links" VALUES(1,'97shwndl7klwxp3asqlwnzk38h5vdu9a','sign_in',10,'given@example.com','/gifts','2027-01-30 09:00:00.000000',26);
CREATE TABLE mails (
	id INTEGER NOT NULL, 
	notice VARCHAR(40) NOT NULL, 
	priority INTEGER NOT NULL, 
	recipient VARCHAR(254) NOT NULL, 
	user_id INTEGER, 
	locale VARCHAR(10) NOT NULL, 
	variables JSON NOT NULL, 
	about_id INTEGER, 
	secret_path VARCHAR(200), 
	message_id VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	attempts INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	due_at DATETIME NOT NULL, 
	sent_at DATETIME, 
	error VARCHAR(500), fault VARCHAR(40), is_dismissed BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_mails PRIMARY KEY (id), 
	CONSTRAINT fk_mails_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT ck_mails_delivery CHECK (status IN ('queued', 'sent', 'failed'))
);
INSERT INTO "mails" VALUES(1,'payment_paid',1,'declined@example.com',1,'en','{"has_password": true, "variable_symbol": "6428835809", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/at9mvrp4a6v150vvzafzxosvalqs0lk8", "amount": 10000, "start_at": "2026-03-11T10:00:00+01:00", "end_at": "2027-03-11T10:00:00+01:00", "seats": 0, "invoice_ids": [1], "terms": {"accepted_at": "2026-03-11T09:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-03-08T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',1,NULL,'isiyfbgryy7a93xh7ki1afnly3fsphhu','queued',0,'2026-03-11 09:00:00.000000','2026-03-11 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(2,'payment_paid',1,'announced@example.com',2,'en','{"has_password": true, "variable_symbol": "2517504175", "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/pgg0g1f9j0dqsigtv3vh9gusvdg6kvb5", "amount": 15000, "start_at": "2026-03-16T10:00:00+01:00", "end_at": "2027-03-16T10:00:00+01:00", "seats": 4, "invoice_ids": [2], "terms": {"accepted_at": "2026-03-16T09:00:00Z", "locale": "en", "total": 15000, "length": "1 year", "next_amount": 15000, "next_charge_at": "2027-03-13T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',2,NULL,'3n0r4l1q742o2t36a9a8nhjx4r24g0aa','queued',0,'2026-03-16 09:00:00.000000','2026-03-16 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(3,'payment_paid',1,'yearly@example.com',3,'en','{"has_password": true, "variable_symbol": "4597799273", "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/c73uw67qkf9tbpt0y4ejx8cvhsskptlm", "amount": 15000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 4, "invoice_ids": [3], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 15000, "length": "1 year", "next_amount": 15000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',3,NULL,'rf6sia01grw1mu7g7okmkd41qw3a46s1','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(4,'payment_paid',1,'off@example.com',4,'en','{"has_password": true, "variable_symbol": "5807019977", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/7kzfeoxwh4vkojjgumdum539o6k0ziyn", "amount": 10000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 0, "invoice_ids": [4], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',4,NULL,'58p6m3g91uiy51cifl8e48vluwjbjawz','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(5,'renewal_switched_off',1,'off@example.com',4,'en','{"subscription": "Web, yearly", "card": "Visa \u2022\u2022\u2022\u2022 4242", "end_at": "2027-06-01T10:00:00+02:00", "instead": null}',NULL,NULL,'6x1k2w4j3czff4vzad7ebzujrwyh0mu6','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(6,'payment_paid',1,'stopped@example.com',5,'en','{"has_password": true, "variable_symbol": "3653805770", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/eubp60f7lg0iadq7oi1cvlt3q6h7kwi4", "amount": 10000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 0, "invoice_ids": [5], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',5,NULL,'47hpw9iv8a4dwpwua91va82plr3yiqoj','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(7,'payment_paid',1,'refunded@example.com',6,'en','{"has_password": true, "variable_symbol": "3691165229", "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/pmgaudn93mbfyqxodizo685h91z3uvez", "amount": 15000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 4, "invoice_ids": [6], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 15000, "length": "1 year", "next_amount": 15000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',6,NULL,'e42dz9f9tblygkxjr5ljpao8zu2qg6sd','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(8,'payment_refunded',1,'refunded@example.com',6,'en','{"has_password": true, "variable_symbol": "3691165229", "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/pmgaudn93mbfyqxodizo685h91z3uvez", "amount": 15000, "was_delivered": true, "is_settlement": false, "is_chargeback": false, "invoice_ids": [7]}',6,NULL,'xa8f4a1196s0ng1vhuafh2iwfuexio7g','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(9,'payment_paid',1,'once@example.com',7,'en','{"has_password": true, "variable_symbol": "6463140166", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/xgpfflo0w1jjtcibm7upusnk64mzf7oz", "amount": 8000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 0, "invoice_ids": [8], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 8000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',7,NULL,'89ji90fqmql4bwtbp7qlb90h7zykml3p','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(10,'payment_paid',1,'always@example.com',8,'en','{"has_password": true, "variable_symbol": "7258351874", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/b4dj5hpbylv3zwg592ldzq0kvzz3j76w", "amount": 9000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 0, "invoice_ids": [9], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 9000, "length": "1 year", "next_amount": 9000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',8,NULL,'fwwrunfdvv5kzjzylqzwye7bvqzgpfmo','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(11,'payment_paid',1,'team@example.com',9,'en','{"has_password": true, "variable_symbol": "3139417858", "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/1wbj3q47fbivh8efnxfnyzwdsiusxr9w", "amount": 30000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 5, "invoice_ids": [10], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 30000, "length": "1 year", "next_amount": 30000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',9,NULL,'jw76nz4o30eehqnweld1w44a0qz12une','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(12,'payment_paid',1,'given@example.com',10,'en','{"has_password": true, "variable_symbol": "1479704058", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/7r65j65q96ma1v2iiqhlv8wii2dgbgt6", "amount": 10000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 0, "invoice_ids": [11], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',10,NULL,'630crjq3vkoss948lr5icwadm446bmnl','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(13,'payment_paid',1,'by_staff@example.com',11,'en','{"has_password": true, "variable_symbol": "1344264982", "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/i0niditv35cs3suilczkbzqg0jz01x9q", "amount": 15000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 4, "invoice_ids": [12], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 15000, "length": "1 year", "next_amount": 15000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',11,NULL,'in7tfmrv5husvyuck4tlo2zia7imjbuv','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(14,'payment_paid',1,'upgraded@example.com',12,'en','{"has_password": true, "variable_symbol": "2824622115", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/tl0t0m0jo0bcfk4c5trsexic3nphsptm", "amount": 10000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 0, "invoice_ids": [13], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',12,NULL,'3gpgrpttf4fm1mk5msps7ca5xwvlw6af','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(15,'payment_paid',1,'both@example.com',13,'en','{"has_password": true, "variable_symbol": "6515355180", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/l0xxtl8kojcw1ygat6sjga9gt39yy2lt", "amount": 10000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 0, "invoice_ids": [14], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',13,NULL,'mv04tks0zkg40dh5p1njhvlj938t1ynt','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(16,'payment_paid',1,'by_hand@example.com',14,'en','{"has_password": true, "variable_symbol": "9177368075", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/mri30fp0avk7934z6caeabkufo0hgnmk", "amount": 10000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 0, "invoice_ids": [15], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',14,NULL,'9gshih5qkfj2hoh9ugdz0qfckqwidppa','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(17,'payment_paid',1,'dearer@example.com',15,'en','{"has_password": true, "variable_symbol": "6096030154", "currency": "EUR", "subscription": "Duo", "url": "http://portal.test/payments/6kvoxow5q3n4pvwlwqse4as50yxjj2ku", "amount": 13000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 1, "invoice_ids": [16], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 13000, "length": "1 year", "next_amount": 13000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',15,NULL,'dcjwry70wslpu9t2fzihh01a8x6gy9rp','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(18,'payment_paid',1,'asked@example.com',16,'en','{"has_password": true, "variable_symbol": "1580878736", "currency": "EUR", "subscription": "Patron", "url": "http://portal.test/payments/9qodsrfk6g0xami2grlgph9loxwqmceq", "amount": 22000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 3, "invoice_ids": [17], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 22000, "length": "1 year", "next_amount": 22000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',16,NULL,'n6mfa0n60rcpa10b8hap2w8sp7usxh0i','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(19,'payment_paid',1,'agreed@example.com',17,'en','{"has_password": true, "variable_symbol": "1924771991", "currency": "EUR", "subscription": "Patron", "url": "http://portal.test/payments/ahqrowoe3deonj25xriv28p9thndq5ll", "amount": 22000, "start_at": "2026-06-01T10:00:00+02:00", "end_at": "2027-06-01T10:00:00+02:00", "seats": 3, "invoice_ids": [18], "terms": {"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 22000, "length": "1 year", "next_amount": 22000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',17,NULL,'e722g43q0va8zvppu4kze37916sfwukm','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(20,'renewal_switched_on',1,'entered@example.com',18,'en','{"subscription": "Web, yearly", "card": "Mastercard \u2022\u2022\u2022\u2022 4444", "end_at": "2027-06-01T10:00:00+02:00", "amount": 10000, "charge_at": "2027-05-29T10:00:00+02:00", "waits_for": null, "card_has_expired": false}',NULL,NULL,'54z9k649mc2wr2sriyff0l6fa51yjc7b','queued',0,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(21,'payment_paid',1,'monthly@example.com',19,'en','{"has_password": true, "variable_symbol": "8770785109", "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/fclq6mm52mr3sjulhdbgn7s8h4jkmv0w", "amount": 990, "start_at": "2026-12-31T10:00:00+01:00", "end_at": "2027-01-31T10:00:00+01:00", "seats": 0, "invoice_ids": [19], "terms": {"accepted_at": "2026-12-31T09:00:00Z", "locale": "en", "total": 990, "length": "1 month", "next_amount": 990, "next_charge_at": "2027-01-28T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',18,NULL,'9z0b1rzkbgrpe71pza9lgouv9j7sjj55','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(22,'payment_paid',1,'changed@example.com',20,'en','{"has_password": true, "variable_symbol": "2627549963", "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/e2vqbmjzc03xrhf9i9az8kyijf06seg5", "amount": 990, "start_at": "2026-12-31T10:00:00+01:00", "end_at": "2027-01-31T10:00:00+01:00", "seats": 0, "invoice_ids": [20], "terms": {"accepted_at": "2026-12-31T09:00:00Z", "locale": "en", "total": 990, "length": "1 month", "next_amount": 990, "next_charge_at": "2027-01-28T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',19,NULL,'4jm45y2hp6x1pg3xvcqkcc77h37oplqs','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(23,'payment_paid',1,'changed@example.com',20,'en','{"has_password": true, "variable_symbol": "5876877928", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/z1zd9hy7njt2602k3rcfc5xfjtfuvs5i", "amount": 9010, "start_at": "2026-12-31T10:00:00+01:00", "end_at": "2027-12-31T10:00:00+01:00", "seats": 0, "invoice_ids": [21], "terms": {"accepted_at": "2026-12-31T09:00:00Z", "locale": "en", "total": 9010, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-12-28T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',20,NULL,'s0qgdlzrmbowmezh6jh9dwnxltln8vys','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(24,'renewal_plan_changed',1,'changed@example.com',20,'en','{"subscription": "Web, yearly", "card": "Visa \u2022\u2022\u2022\u2022 4242", "end_at": "2027-12-31T10:00:00+01:00", "amount": 10000, "charge_at": "2027-12-28T10:00:00+01:00", "waits_for": null, "card_has_expired": false, "previous": "Web, monthly"}',NULL,NULL,'tgu3ro48jbodoa2ks8n3rg0ete04p60j','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(25,'payment_paid',1,'upgraded@example.com',12,'en','{"has_password": true, "variable_symbol": "5516053350", "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/ne1d5hinzp89krs2yor8xlc77u2wvgqb", "amount": 10837, "start_at": "2026-12-31T10:00:00+01:00", "end_at": "2027-12-31T10:00:00+01:00", "seats": 4, "invoice_ids": [22], "terms": {"accepted_at": "2026-12-31T09:00:00Z", "locale": "en", "total": 10837, "length": "1 year", "next_amount": 15000, "next_charge_at": "2027-12-28T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',21,NULL,'4er0t6bvigde3w29sw7mel96n8f8syqj','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(26,'renewal_plan_changed',1,'upgraded@example.com',12,'en','{"subscription": "Family", "card": "Visa \u2022\u2022\u2022\u2022 4242", "end_at": "2027-12-31T10:00:00+01:00", "amount": 15000, "charge_at": "2027-12-28T10:00:00+01:00", "waits_for": null, "card_has_expired": false, "previous": "Web, yearly"}',NULL,NULL,'aluy7ihuaz9c2hrgyhwndpwngg1yalz3','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(27,'payment_paid',1,'both@example.com',13,'en','{"has_password": true, "variable_symbol": "2685052266", "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/sjmk6glbholvpe40z1lt72ddatsbbiua", "amount": 15000, "start_at": "2026-12-31T10:00:00+01:00", "end_at": "2027-12-31T10:00:00+01:00", "seats": 4, "invoice_ids": [23], "terms": {"accepted_at": "2026-12-31T09:00:00Z", "locale": "en", "total": 15000, "length": "1 year", "next_amount": 15000, "next_charge_at": "2027-12-28T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',22,NULL,'yq930u3c8uvmc1z4zh62uffcodq79d1e','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(28,'payment_paid',1,'by_hand@example.com',14,'en','{"has_password": true, "variable_symbol": "7882838981", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/b0ibfb280857lgqy8qbdqjh5lsmlf4g4", "amount": 10000, "start_at": "2027-06-01T10:00:00+02:00", "end_at": "2028-06-01T10:00:00+02:00", "seats": 0, "invoice_ids": [24], "terms": {"accepted_at": "2026-12-31T09:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2028-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',23,NULL,'olk7y0h6v19skay9wk2s6z42ropgjo60','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(29,'payment_paid',1,'team@example.com',9,'en','{"has_password": true, "variable_symbol": "5149866886", "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/2fagy1cdesr47ovfkvwrs46tkc9lzdgu", "amount": 4996, "start_at": null, "end_at": null, "seats": 2, "invoice_ids": [25], "terms": null, "article_url": null}',24,NULL,'on6872rtq1mj0tl16c96saudkaac7vrm','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(30,'payment_paid',1,'by_staff@example.com',11,'en','{"has_password": true, "variable_symbol": "7228134441", "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/wcqu547bcndu66gntugeuq11nrgjdxfn", "amount": 15000, "start_at": "2027-06-01T10:00:00+02:00", "end_at": "2028-06-01T10:00:00+02:00", "seats": 4, "invoice_ids": [26], "terms": null, "article_url": null}',25,NULL,'eydqpayug6wgofxdifd3xa0r1m2c3wlq','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(31,'created_payment_gift_coupon',1,'yearly@example.com',3,'en','{"variable_symbol": "1810850877", "donated_to_email": "given@example.com", "gift_starts_at": "2020-01-01T00:00:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Web, monthly", "is_at_once": true, "url": "http://portal.test/payments/j242dec1o92xkabwli1jq1zoz3bqojh5"}',1,NULL,'ojcq5fxo54llv8qr71i8iso2cwv95gej','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(32,'payment_paid',1,'yearly@example.com',3,'en','{"has_password": true, "variable_symbol": "1810850877", "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/j242dec1o92xkabwli1jq1zoz3bqojh5", "amount": 990, "start_at": null, "end_at": null, "seats": 0, "invoice_ids": [27], "terms": null, "article_url": null}',26,NULL,'9t57i1ag79l9vaqlffh506jqursjoiv3','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(33,'new_subscription_gift',1,'given@example.com',10,'en','{"donor": "yearly@example.com", "name": null, "message": null, "subscription": "Web, monthly", "start_at": "2027-06-01T10:00:00+02:00", "end_at": "2027-07-01T10:00:00+02:00"}',1,'/link/97shwndl7klwxp3asqlwnzk38h5vdu9a','7jft4qe9s754rx6l20ramyra09bmxn5s','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(34,'gift_delivered',1,'yearly@example.com',3,'en','{"donated_to_email": "given@example.com", "subscription": "Web, monthly"}',NULL,NULL,'4guvm48h3kru0jloe17tt775e8d4b5l5','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(35,'renewal_waiting',1,'given@example.com',10,'en','{"subscription": "Web, yearly", "card": "Visa \u2022\u2022\u2022\u2022 4242", "end_at": "2027-07-01T10:00:00+02:00", "amount": 10000, "charge_at": "2027-06-28T10:00:00+02:00", "waits_for": null, "card_has_expired": false}',NULL,NULL,'6w0aev5z9wcghipl098lix3vmchbijxp','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(36,'renewal_waiting',1,'by_staff@example.com',11,'en','{"subscription": "Family", "card": "Visa \u2022\u2022\u2022\u2022 4242", "end_at": "2028-06-01T10:00:00+02:00", "amount": 15000, "charge_at": "2028-05-29T10:00:00+02:00", "waits_for": null, "card_has_expired": false}',NULL,NULL,'f9p5ofechk2yelho42qpten7g6nhhxzb','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(37,'renewal_waiting',1,'both@example.com',13,'en','{"subscription": "Web, yearly", "card": "Visa \u2022\u2022\u2022\u2022 4242", "end_at": "2027-12-31T10:00:00+01:00", "amount": 10000, "charge_at": "2027-12-28T10:00:00+01:00", "waits_for": "Family", "card_has_expired": false}',NULL,NULL,'fqt05g96w39b06osfrdhadxupzdz4j7v','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(38,'payment_paid',1,'member@example.com',21,'en','{"has_password": true, "variable_symbol": "9814841574", "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/mhpymsz8th5szyjlh5w10tw4wlgc54oo", "amount": 990, "start_at": "2026-12-31T10:00:00+01:00", "end_at": "2027-01-31T10:00:00+01:00", "seats": 0, "invoice_ids": [28], "terms": {"accepted_at": "2026-12-31T09:00:00Z", "locale": "en", "total": 990, "length": "1 month", "next_amount": 990, "next_charge_at": "2027-01-28T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',27,NULL,'rvwkracgq4kjqvu82k4ib7cpyb1kne0s','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(39,'renewal_price_change',1,'dearer@example.com',15,'en','{"subscription": "Duo", "card": "Visa \u2022\u2022\u2022\u2022 4242", "end_at": "2027-06-01T10:00:00+02:00", "has_password": true, "amount": 13000, "new_amount": 14000, "start_at": "2027-01-31T00:00:00+01:00", "needs_consent": false}',NULL,NULL,'nuu3l9fhwyzdmtr7uj48urjoz5l1rb4w','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(40,'renewal_price_change',1,'asked@example.com',16,'en','{"subscription": "Patron", "card": "Visa \u2022\u2022\u2022\u2022 4242", "end_at": "2027-06-01T10:00:00+02:00", "has_password": true, "amount": 22000, "new_amount": 24000, "start_at": "2027-01-31T00:00:00+01:00", "needs_consent": true}',NULL,NULL,'2fsft3ncmrxujq1m1a9tm1001yc7rzwe','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(41,'renewal_price_change',1,'agreed@example.com',17,'en','{"subscription": "Patron", "card": "Visa \u2022\u2022\u2022\u2022 4242", "end_at": "2027-06-01T10:00:00+02:00", "has_password": true, "amount": 22000, "new_amount": 24000, "start_at": "2027-01-31T00:00:00+01:00", "needs_consent": true}',NULL,NULL,'1yddv6efrlm0jzbe87ou8902oyc4l1mk','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(42,'renewal_waiting',1,'member@example.com',21,'en','{"subscription": "Web, monthly", "card": "Visa \u2022\u2022\u2022\u2022 4242", "end_at": "2027-06-01T10:00:00+02:00", "amount": 990, "charge_at": "2027-05-29T10:00:00+02:00", "waits_for": null, "card_has_expired": false}',NULL,NULL,'b8t58sj8h4pf7dq63wadhvl642jmpya7','queued',0,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(43,'payment_paid',1,'monthly@example.com',19,'en','{"has_password": true, "variable_symbol": "9323690514", "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/36tjgewggswyblsw4ayd59733x34c15x", "amount": 990, "start_at": "2027-01-31T10:00:00+01:00", "end_at": "2027-02-28T10:00:00+01:00", "seats": 0, "invoice_ids": [29], "terms": null, "article_url": null}',28,NULL,'pg0ydlnuokvwlleb2rjgzr0b5uyhalvx','queued',0,'2027-01-28 09:00:00.000000','2027-01-28 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(44,'payment_paid',1,'monthly@example.com',19,'en','{"has_password": true, "variable_symbol": "5573073028", "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/dppnccan5pvwpyw0yd6y8btxmpqga1mj", "amount": 990, "start_at": "2027-02-28T10:00:00+01:00", "end_at": "2027-03-31T10:00:00+02:00", "seats": 0, "invoice_ids": [30], "terms": null, "article_url": null}',29,NULL,'isgakdwxxgdh8qh7sgt6lnmql7l8s3cu','queued',0,'2027-02-25 09:00:00.000000','2027-02-25 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(45,'renewal_charge_ahead',2,'declined@example.com',1,'en','{"subscription": "Web, yearly", "card": "Visa \u2022\u2022\u2022\u2022 0341", "end_at": "2027-03-11T10:00:00+01:00", "amount": 10000, "charge_at": "2027-03-08T10:00:00+01:00", "waits_for": null, "card_has_expired": false}',NULL,NULL,'dc525l1wa7ia3qpqolvzebep6glw5qyb','queued',0,'2027-03-01 09:00:00.000000','2027-03-01 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(46,'renewal_charge_ahead',2,'announced@example.com',2,'en','{"subscription": "Family", "card": "Visa \u2022\u2022\u2022\u2022 4242", "end_at": "2027-03-16T10:00:00+01:00", "amount": 15000, "charge_at": "2027-03-13T10:00:00+01:00", "waits_for": null, "card_has_expired": false}',NULL,NULL,'wkk05ufs3x5h3cgdse69ppq8kx3m4g0u','queued',0,'2027-03-06 09:00:00.000000','2027-03-06 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(47,'renewal_charge_declined',1,'declined@example.com',1,'en','{"has_password": true, "variable_symbol": "5786929220", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/dw4bdgkpu24cuj6bhbvx7v8uz9rserpx", "amount": 10000, "card": "Visa \u2022\u2022\u2022\u2022 0341", "needs_cardholder": false, "retry_at": "2027-03-09T10:00:00+01:00"}',30,NULL,'y3mwtvybogmwsf0dcu5tcnypi6l633ai','queued',0,'2027-03-08 09:00:00.000000','2027-03-08 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(48,'renewal_charge_declined',1,'declined@example.com',1,'en','{"has_password": true, "variable_symbol": "5786929220", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/dw4bdgkpu24cuj6bhbvx7v8uz9rserpx", "amount": 10000, "card": "Visa \u2022\u2022\u2022\u2022 0341", "needs_cardholder": false, "retry_at": "2027-03-11T10:00:00+01:00"}',30,NULL,'csuhfu5fsle7p9al6plczjk4yegm0mcy','queued',0,'2027-03-09 09:00:00.000000','2027-03-09 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(49,'payment_paid',1,'double@example.com',22,'en','{"has_password": true, "variable_symbol": "4805711515", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/rnbusjab2whgm2q79zs99h483224uxal", "amount": 10000, "start_at": "2027-03-10T09:00:00+01:00", "end_at": "2028-03-10T09:00:00+01:00", "seats": 0, "invoice_ids": [31], "terms": {"accepted_at": "2027-03-10T08:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2028-03-07T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',31,NULL,'aquu4udsojxq70jlu332xo7ivcm650nw','queued',0,'2027-03-10 08:00:00.000000','2027-03-10 08:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(50,'payment_paid',1,'double@example.com',22,'en','{"has_password": true, "variable_symbol": "8020634495", "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/uspp07t9jdrbodn2denlwla3wd74xjao", "amount": 15000, "start_at": "2027-03-10T09:00:00+01:00", "end_at": "2028-03-10T09:00:00+01:00", "seats": 4, "invoice_ids": [32], "terms": {"accepted_at": "2027-03-10T08:00:00Z", "locale": "en", "total": 15000, "length": "1 year", "next_amount": 15000, "next_charge_at": "2028-03-07T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}, "article_url": null}',32,NULL,'ggmhqka5ggo4sft03aail9aokv0989l6','queued',0,'2027-03-10 08:00:00.000000','2027-03-10 08:00:00.000000',NULL,NULL,NULL,0);
CREATE TABLE movements (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	amount BIGINT NOT NULL, 
	day DATE NOT NULL, 
	is_day_estimated BOOLEAN DEFAULT 0 NOT NULL, 
	gateway VARCHAR(40) NOT NULL, 
	reference VARCHAR(255), 
	recorded_at DATETIME NOT NULL, 
	actor_kind VARCHAR(40) NOT NULL, 
	actor_id INTEGER, 
	reverses_id INTEGER, 
	CONSTRAINT pk_movements PRIMARY KEY (id), 
	CONSTRAINT ck_movements_amount CHECK (amount <> 0), 
	CONSTRAINT fk_movements_actor_id FOREIGN KEY(actor_id) REFERENCES users (id), 
	CONSTRAINT fk_movements_reverses_id FOREIGN KEY(reverses_id) REFERENCES movements (id), 
	CONSTRAINT uq_movements_reverses_id UNIQUE (reverses_id), 
	CONSTRAINT fk_movements_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT ck_movements_movementkind CHECK (kind IN ('receipt', 'refund', 'chargeback')), 
	CONSTRAINT ck_movements_actorkind CHECK (actor_kind IN ('customer', 'staff', 'api', 'system'))
);
INSERT INTO "movements" VALUES(1,1,'receipt',10000,'2026-03-11',0,'demo_card','failing','2026-03-11 09:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(2,2,'receipt',15000,'2026-03-16',0,'demo_card','good','2026-03-16 09:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(3,3,'receipt',15000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(4,4,'receipt',10000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(5,5,'receipt',10000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(6,6,'receipt',15000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(7,6,'refund',-15000,'2026-06-01',0,'demo_card',NULL,'2026-06-01 08:00:00.000000','staff',NULL,NULL);
INSERT INTO "movements" VALUES(8,7,'receipt',8000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(9,8,'receipt',9000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(10,9,'receipt',30000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(11,10,'receipt',10000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(12,11,'receipt',15000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(13,12,'receipt',10000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(14,13,'receipt',10000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(15,14,'receipt',10000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(16,15,'receipt',13000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(17,16,'receipt',22000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(18,17,'receipt',22000,'2026-06-01',0,'demo_card','good','2026-06-01 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(19,18,'receipt',990,'2026-12-31',0,'demo_card','good','2026-12-31 09:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(20,19,'receipt',990,'2026-12-31',0,'demo_card','good','2026-12-31 09:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(21,20,'receipt',9010,'2026-12-31',0,'demo_card','good','2026-12-31 09:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(22,21,'receipt',10837,'2026-12-31',0,'demo_card','good','2026-12-31 09:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(23,22,'receipt',15000,'2026-12-31',0,'demo_card','good','2026-12-31 09:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(24,23,'receipt',10000,'2026-12-31',0,'demo_card','good','2026-12-31 09:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(25,24,'receipt',4996,'2026-12-31',0,'bank_transfer',NULL,'2026-12-31 09:00:00.000000','staff',NULL,NULL);
INSERT INTO "movements" VALUES(26,25,'receipt',15000,'2026-12-31',0,'bank_transfer',NULL,'2026-12-31 09:00:00.000000','staff',NULL,NULL);
INSERT INTO "movements" VALUES(27,26,'receipt',990,'2026-12-31',0,'bank_transfer',NULL,'2026-12-31 09:00:00.000000','api',NULL,NULL);
INSERT INTO "movements" VALUES(28,27,'receipt',990,'2026-12-31',0,'demo_card','good','2026-12-31 09:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(29,28,'receipt',990,'2027-01-28',0,'demo_card','good','2027-01-28 09:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(30,29,'receipt',990,'2027-02-25',0,'demo_card','good','2027-02-25 09:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(31,31,'receipt',10000,'2027-03-10',0,'demo_card','good','2027-03-10 08:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(32,32,'receipt',15000,'2027-03-10',0,'demo_card','good','2027-03-10 08:00:00.000000','system',NULL,NULL);
CREATE TABLE order_terms (
	order_id INTEGER NOT NULL, 
	term_id INTEGER NOT NULL, 
	CONSTRAINT pk_order_terms PRIMARY KEY (order_id, term_id), 
	CONSTRAINT fk_order_terms_order_id FOREIGN KEY(order_id) REFERENCES orders (id), 
	CONSTRAINT fk_order_terms_term_id FOREIGN KEY(term_id) REFERENCES terms (id)
);
INSERT INTO "order_terms" VALUES(24,4);
CREATE TABLE "orders" (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	state VARCHAR(40) NOT NULL, 
	by_guest BOOLEAN NOT NULL, 
	auto_renews BOOLEAN NOT NULL, 
	start_at DATETIME, 
	end_at DATETIME, 
	extension VARCHAR(40), 
	renews_id INTEGER, 
	staying JSON NOT NULL, 
	upgrades_id INTEGER, 
	quoted_end_at DATETIME, 
	quoted_money BIGINT, 
	subscription_id INTEGER, 
	type_id INTEGER NOT NULL, 
	length VARCHAR(20) NOT NULL, 
	seats JSON, 
	by_account BOOLEAN DEFAULT 0 NOT NULL, 
	plan_choice VARCHAR(40), 
	leaving JSON DEFAULT '[]' NOT NULL, 
	replaces_id INTEGER, 
	renewed_before_id INTEGER, 
	quoted_at DATETIME, 
	discount_id INTEGER, 
	discount JSON, 
	accepted_terms JSON, article_url VARCHAR(500), is_imported BOOLEAN DEFAULT 0 NOT NULL, postal JSON, 
	CONSTRAINT pk_orders PRIMARY KEY (id), 
	CONSTRAINT fk_orders_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_orders_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_orders_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_orders_payment_id UNIQUE (payment_id), 
	CONSTRAINT fk_orders_replaces_id FOREIGN KEY(replaces_id) REFERENCES subscriptions (id), 
	CONSTRAINT ck_orders_orderstate CHECK (state IN ('waiting', 'delivered', 'undeliverable', 'taken_back')), 
	CONSTRAINT fk_orders_upgrades_id FOREIGN KEY(upgrades_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_orders_renews_id FOREIGN KEY(renews_id) REFERENCES families (id), 
	CONSTRAINT fk_orders_renewed_before_id FOREIGN KEY(renewed_before_id) REFERENCES subscriptions (id), 
	CONSTRAINT uq_orders_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT fk_orders_discount_id FOREIGN KEY(discount_id) REFERENCES discounts (id)
);
INSERT INTO "orders" VALUES(1,1,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,1,2,'1 year',NULL,1,'change','[]',NULL,NULL,'2026-03-11 09:00:00.000000',NULL,NULL,'{"accepted_at": "2026-03-11T09:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-03-08T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(2,2,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,2,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,'change','[]',NULL,NULL,'2026-03-16 09:00:00.000000',NULL,NULL,'{"accepted_at": "2026-03-16T09:00:00Z", "locale": "en", "total": 15000, "length": "1 year", "next_amount": 15000, "next_charge_at": "2027-03-13T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(3,3,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,3,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,NULL,'{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 15000, "length": "1 year", "next_amount": 15000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(4,4,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,4,2,'1 year',NULL,1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,NULL,'{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(5,5,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,5,2,'1 year',NULL,1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,NULL,'{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(6,6,'taken_back',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,6,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,NULL,'{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 15000, "length": "1 year", "next_amount": 15000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(7,7,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,7,2,'1 year',NULL,1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',2,'{"id": 2, "code": "ONCE", "percent": "20", "amount": null, "renewals": false}','{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 8000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(8,8,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,8,2,'1 year',NULL,1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',3,'{"id": 3, "code": "ALWAYS", "percent": "10", "amount": null, "renewals": true}','{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 9000, "length": "1 year", "next_amount": 9000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(9,9,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,9,7,'1 year','{"counts": {"3": 5}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,NULL,'{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 30000, "length": "1 year", "next_amount": 30000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(10,10,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,10,2,'1 year',NULL,1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,NULL,'{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(11,11,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,11,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,NULL,'{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 15000, "length": "1 year", "next_amount": 15000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(12,12,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,12,2,'1 year',NULL,1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,NULL,'{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(13,13,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,13,2,'1 year',NULL,1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,NULL,'{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(14,14,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,14,2,'1 year',NULL,1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,NULL,'{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(15,15,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,15,6,'1 year','{"counts": {"3": 1}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}',1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,NULL,'{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 13000, "length": "1 year", "next_amount": 13000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(16,16,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,16,9,'1 year','{"counts": {"3": 3}, "pass_days": 30, "pass_until": null, "is_paid": false, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,NULL,'{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 22000, "length": "1 year", "next_amount": 22000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(17,17,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,17,9,'1 year','{"counts": {"3": 3}, "pass_days": 30, "pass_until": null, "is_paid": false, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,'change','[]',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,NULL,'{"accepted_at": "2026-06-01T08:00:00Z", "locale": "en", "total": 22000, "length": "1 year", "next_amount": 22000, "next_charge_at": "2027-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(18,18,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,19,1,'1 month',NULL,1,'change','[]',NULL,NULL,'2026-12-31 09:00:00.000000',NULL,NULL,'{"accepted_at": "2026-12-31T09:00:00Z", "locale": "en", "total": 990, "length": "1 month", "next_amount": 990, "next_charge_at": "2027-01-28T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(19,19,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,20,1,'1 month',NULL,1,'change','[]',NULL,NULL,'2026-12-31 09:00:00.000000',NULL,NULL,'{"accepted_at": "2026-12-31T09:00:00Z", "locale": "en", "total": 990, "length": "1 month", "next_amount": 990, "next_charge_at": "2027-01-28T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(20,20,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',20,'2027-01-31 09:00:00.000000',990,21,2,'1 year',NULL,1,'change','[]',20,20,'2026-12-31 09:00:00.000000',NULL,NULL,'{"accepted_at": "2026-12-31T09:00:00Z", "locale": "en", "total": 9010, "length": "1 year", "next_amount": 10000, "next_charge_at": "2027-12-28T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(21,21,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',12,'2027-06-01 08:00:00.000000',10000,22,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,'change','[]',12,12,'2026-12-31 09:00:00.000000',NULL,NULL,'{"accepted_at": "2026-12-31T09:00:00Z", "locale": "en", "total": 10837, "length": "1 year", "next_amount": 15000, "next_charge_at": "2027-12-28T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(22,22,'delivered',0,1,NULL,NULL,'start_now',NULL,'[]',NULL,NULL,NULL,23,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,'both','[]',NULL,NULL,'2026-12-31 09:00:00.000000',NULL,NULL,'{"accepted_at": "2026-12-31T09:00:00Z", "locale": "en", "total": 15000, "length": "1 year", "next_amount": 15000, "next_charge_at": "2027-12-28T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(23,23,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,24,2,'1 year',NULL,1,'change','[]',14,14,'2026-12-31 09:00:00.000000',NULL,NULL,'{"accepted_at": "2026-12-31T09:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2028-05-29T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(24,24,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,'2027-06-01 08:00:00.000000',NULL,NULL,7,'1 year','{"counts": {"3": 2}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',0,NULL,'[]',NULL,NULL,'2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(25,25,'delivered',0,0,NULL,NULL,NULL,5,'[]',NULL,NULL,NULL,25,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',0,NULL,'[]',NULL,NULL,'2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(26,26,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,1,'1 month',NULL,0,NULL,'[]',NULL,NULL,'2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(27,27,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,27,1,'1 month',NULL,1,'change','[]',NULL,NULL,'2026-12-31 09:00:00.000000',NULL,NULL,'{"accepted_at": "2026-12-31T09:00:00Z", "locale": "en", "total": 990, "length": "1 month", "next_amount": 990, "next_charge_at": "2027-01-28T09:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(28,28,'delivered',0,1,NULL,NULL,'extend_covered_access',NULL,'[]',NULL,NULL,NULL,29,1,'1 month',NULL,1,'repeat','[]',NULL,NULL,'2027-01-28 09:00:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(29,29,'delivered',0,1,NULL,NULL,'extend_covered_access',NULL,'[]',NULL,NULL,NULL,30,1,'1 month',NULL,1,'repeat','[]',NULL,NULL,'2027-02-25 09:00:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(30,30,'waiting',0,1,NULL,NULL,'extend_covered_access',NULL,'[]',NULL,NULL,NULL,NULL,2,'1 year',NULL,1,'repeat','[]',NULL,NULL,'2027-03-08 09:00:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(31,31,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,31,2,'1 year',NULL,1,'change','[]',NULL,NULL,'2027-03-10 08:00:00.000000',NULL,NULL,'{"accepted_at": "2027-03-10T08:00:00Z", "locale": "en", "total": 10000, "length": "1 year", "next_amount": 10000, "next_charge_at": "2028-03-07T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
INSERT INTO "orders" VALUES(32,32,'delivered',0,1,NULL,NULL,'start_now',NULL,'[]',NULL,NULL,NULL,32,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,'both','[]',NULL,NULL,'2027-03-10 08:00:00.000000',NULL,NULL,'{"accepted_at": "2027-03-10T08:00:00Z", "locale": "en", "total": 15000, "length": "1 year", "next_amount": 15000, "next_charge_at": "2028-03-07T08:00:00Z", "terms_url": null, "privacy_url": null, "withdrawal_days": 14}',NULL,0,NULL);
CREATE TABLE "payment_items" (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	type VARCHAR(40) NOT NULL, 
	subscription_type_id INTEGER NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	count INTEGER NOT NULL, 
	price BIGINT NOT NULL, 
	vat INTEGER NOT NULL, 
	is_vat_given BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_payment_items PRIMARY KEY (id), 
	CONSTRAINT fk_payment_items_subscription_type_id FOREIGN KEY(subscription_type_id) REFERENCES subscription_types (id), 
	CONSTRAINT ck_payment_items_count CHECK (count > 0), 
	CONSTRAINT fk_payment_items_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT ck_payment_items_price CHECK (price >= 0 OR type IN ('credit', 'discount'))
);
INSERT INTO "payment_items" VALUES(1,1,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(2,2,'subscription_type',5,'Family',1,15000,2300,0);
INSERT INTO "payment_items" VALUES(3,3,'subscription_type',5,'Family',1,15000,2300,0);
INSERT INTO "payment_items" VALUES(4,4,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(5,5,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(6,6,'subscription_type',5,'Family',1,15000,2300,0);
INSERT INTO "payment_items" VALUES(7,7,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(8,7,'discount',2,'Discount ONCE',1,-2000,2300,0);
INSERT INTO "payment_items" VALUES(9,8,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(10,8,'discount',2,'Discount ALWAYS',1,-1000,2300,0);
INSERT INTO "payment_items" VALUES(11,9,'subscription_type',7,'Team',5,6000,2300,0);
INSERT INTO "payment_items" VALUES(12,10,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(13,11,'subscription_type',5,'Family',1,15000,2300,0);
INSERT INTO "payment_items" VALUES(14,12,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(15,13,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(16,14,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(17,15,'subscription_type',6,'Duo',1,13000,2300,0);
INSERT INTO "payment_items" VALUES(18,16,'subscription_type',9,'Patron',1,22000,2300,0);
INSERT INTO "payment_items" VALUES(19,17,'subscription_type',9,'Patron',1,22000,2300,0);
INSERT INTO "payment_items" VALUES(20,18,'subscription_type',1,'Web, monthly',1,990,2300,0);
INSERT INTO "payment_items" VALUES(21,19,'subscription_type',1,'Web, monthly',1,990,2300,0);
INSERT INTO "payment_items" VALUES(22,20,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(23,20,'credit',1,'Unused time: Web, monthly',1,-990,2300,0);
INSERT INTO "payment_items" VALUES(24,21,'subscription_type',5,'Family',1,15000,2300,0);
INSERT INTO "payment_items" VALUES(25,21,'credit',2,'Unused time: Web, yearly',1,-4163,2300,0);
INSERT INTO "payment_items" VALUES(26,22,'subscription_type',5,'Family',1,15000,2300,0);
INSERT INTO "payment_items" VALUES(27,23,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(28,24,'subscription_type',7,'Team, until 1 June 2027',2,2498,2300,0);
INSERT INTO "payment_items" VALUES(29,25,'subscription_type',5,'Family',1,15000,2300,0);
INSERT INTO "payment_items" VALUES(30,26,'gift',1,'Web, monthly',1,990,2300,0);
INSERT INTO "payment_items" VALUES(31,27,'subscription_type',1,'Web, monthly',1,990,2300,0);
INSERT INTO "payment_items" VALUES(32,28,'subscription_type',1,'Web, monthly',1,990,2300,0);
INSERT INTO "payment_items" VALUES(33,29,'subscription_type',1,'Web, monthly',1,990,2300,0);
INSERT INTO "payment_items" VALUES(34,30,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(35,31,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(36,32,'subscription_type',5,'Family',1,15000,2300,0);
CREATE TABLE "payments" (
	id INTEGER NOT NULL, 
	variable_symbol VARCHAR(10) NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	request_key VARCHAR(64), 
	user_id INTEGER NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	gateway VARCHAR(40) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	amount BIGINT NOT NULL, 
	refunded_amount BIGINT NOT NULL, 
	currency VARCHAR(3) NOT NULL, 
	meta JSON NOT NULL, 
	billing JSON, 
	note VARCHAR(500), 
	created_at DATETIME NOT NULL, 
	paid_at DATETIME, 
	problem VARCHAR(40), 
	awaits_proof BOOLEAN DEFAULT 0 NOT NULL, 
	received_amount BIGINT DEFAULT '0' NOT NULL, 
	credited_amount BIGINT DEFAULT '0' NOT NULL, 
	buyer_reference VARCHAR(100), 
	search_text TEXT, 
	reverse_charge BOOLEAN DEFAULT 0 NOT NULL, 
	zero_vat_reason VARCHAR(500), 
	tax_country VARCHAR(2), due_on DATE, is_reminded BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_payments PRIMARY KEY (id), 
	CONSTRAINT ck_payments_paid_at CHECK ((status IN ('paid', 'refunded')) = (paid_at IS NOT NULL)), 
	CONSTRAINT uq_payments_variable_symbol UNIQUE (variable_symbol), 
	CONSTRAINT uq_payments_code UNIQUE (code), 
	CONSTRAINT ck_payments_paymentstatus CHECK (status IN ('pending', 'paid', 'failed', 'canceled', 'refunded')), 
	CONSTRAINT uq_payments_request_key UNIQUE (request_key), 
	CONSTRAINT fk_payments_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT ck_payments_amount CHECK (credited_amount BETWEEN 0 AND amount), 
	CONSTRAINT ck_payments_refunded CHECK (refunded_amount BETWEEN 0 AND received_amount)
);
INSERT INTO "payments" VALUES(1,'6428835809','at9mvrp4a6v150vvzafzxosvalqs0lk8','12b811f0a390f348445b7f30855b4e08d64dc75692858c2dc4603695bca87d6a',1,'declined@example.com','demo_card','paid',10000,0,'EUR','{}',NULL,NULL,'2026-03-11 09:00:00.000000','2026-03-11 09:00:00.000000',NULL,0,10000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(2,'2517504175','pgg0g1f9j0dqsigtv3vh9gusvdg6kvb5','9e658fd1d9fa2645cf8d39aea81f15c01c17d9b78e5a9a44b44f94f5227941e7',2,'announced@example.com','demo_card','paid',15000,0,'EUR','{}',NULL,NULL,'2026-03-16 09:00:00.000000','2026-03-16 09:00:00.000000',NULL,0,15000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(3,'4597799273','c73uw67qkf9tbpt0y4ejx8cvhsskptlm','042053b6504e106b2f1149297a6ecf6fd880a3b355070d0a8667a206c4d87375',3,'yearly@example.com','demo_card','paid',15000,0,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,15000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(4,'5807019977','7kzfeoxwh4vkojjgumdum539o6k0ziyn','eed7cb97ff9796e9d32fa6490349c5bb170758ef62ce5b8d372dbd63d967ca0d',4,'off@example.com','demo_card','paid',10000,0,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,10000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(5,'3653805770','eubp60f7lg0iadq7oi1cvlt3q6h7kwi4','becdb13081d29d637c6af064f400d501960ce6292fdfbb20faf3c0ac9931fd12',5,'stopped@example.com','demo_card','paid',10000,0,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,10000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(6,'3691165229','pmgaudn93mbfyqxodizo685h91z3uvez','366ceb04841f4963446282b95b7c53c2d5caaefb63936ea7a393888ffa3d0af7',6,'refunded@example.com','demo_card','refunded',15000,15000,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,15000,15000,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(7,'6463140166','xgpfflo0w1jjtcibm7upusnk64mzf7oz','3914cb62f3650eacdc7f4f86864e4904885a518400f358bebd7e9255ec2bd479',7,'once@example.com','demo_card','paid',8000,0,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,8000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(8,'7258351874','b4dj5hpbylv3zwg592ldzq0kvzz3j76w','3d337e28163958f060fd0d4c5fd3537e104079a55fa3027e4fbbd7300a4e639b',8,'always@example.com','demo_card','paid',9000,0,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,9000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(9,'3139417858','1wbj3q47fbivh8efnxfnyzwdsiusxr9w','756bbf81885e677a8743e438ac7955ac13542f69d6079cd93513ed967383e518',9,'team@example.com','demo_card','paid',30000,0,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,30000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(10,'1479704058','7r65j65q96ma1v2iiqhlv8wii2dgbgt6','10ea1164c8f37d25d5dfd886da9e5eec9d704b21f70c7a4cd5b333a99928c64a',10,'given@example.com','demo_card','paid',10000,0,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,10000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(11,'1344264982','i0niditv35cs3suilczkbzqg0jz01x9q','b61a9b4784ffe34d412bd9915cf3e2f17ae8d2d6b807ace4dcef9a712d5dae5c',11,'by_staff@example.com','demo_card','paid',15000,0,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,15000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(12,'2824622115','tl0t0m0jo0bcfk4c5trsexic3nphsptm','99e8c8e7eecd039d8d104c44b549834573bd33f4ca20ff2a47d570a64ef0b1da',12,'upgraded@example.com','demo_card','paid',10000,0,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,10000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(13,'6515355180','l0xxtl8kojcw1ygat6sjga9gt39yy2lt','e267795017861932baa298c108537b9917233b47c01b166aeca553a9fdb3a3fe',13,'both@example.com','demo_card','paid',10000,0,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,10000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(14,'9177368075','mri30fp0avk7934z6caeabkufo0hgnmk','b2ece8be9be4444293984357d2e0ad63ba9a28f242de335ae249e8e1c0f59aad',14,'by_hand@example.com','demo_card','paid',10000,0,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,10000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(15,'6096030154','6kvoxow5q3n4pvwlwqse4as50yxjj2ku','4be593421449cb8b4f744fda66a68555d0a42f8110ac417131841cef7ca2be21',15,'dearer@example.com','demo_card','paid',13000,0,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,13000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(16,'1580878736','9qodsrfk6g0xami2grlgph9loxwqmceq','bbfb8b3e41863300f387b831d2ba16e81d6fd8a69dd69f8de4e617bad85d5365',16,'asked@example.com','demo_card','paid',22000,0,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,22000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(17,'1924771991','ahqrowoe3deonj25xriv28p9thndq5ll','0b9e8463dad414fe9a07d6d1eb74649634f5def80192e9d0ef3daa082cb18ce3',17,'agreed@example.com','demo_card','paid',22000,0,'EUR','{}',NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,0,22000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(18,'8770785109','fclq6mm52mr3sjulhdbgn7s8h4jkmv0w','cced60452ddbfaf463c26da46a6d7b9b367eafd5738f3481e9ab2dace61f293c',19,'monthly@example.com','demo_card','paid',990,0,'EUR','{}',NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,0,990,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(19,'2627549963','e2vqbmjzc03xrhf9i9az8kyijf06seg5','404da7aef41770cd6fc33e3042e888c5b41c15f818aed99d797e6cfe2cb72cc1',20,'changed@example.com','demo_card','paid',990,0,'EUR','{}',NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,0,990,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(20,'5876877928','z1zd9hy7njt2602k3rcfc5xfjtfuvs5i','d2ae90b85bc41e79805c33120e349f4cf6efa6b9a1c5f5befa0b91dffdafb43b',20,'changed@example.com','demo_card','paid',9010,0,'EUR','{}',NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,0,9010,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(21,'5516053350','ne1d5hinzp89krs2yor8xlc77u2wvgqb','ca272c977cf78587d272059e6a09e2e386d8f25cece5e4ed328944ea87b6ac3e',12,'upgraded@example.com','demo_card','paid',10837,0,'EUR','{}',NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,0,10837,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(22,'2685052266','sjmk6glbholvpe40z1lt72ddatsbbiua','e75395502d3f712d81533d7eb8424ed89e21eb514db8329c82d7230d3cfaf7d0',13,'both@example.com','demo_card','paid',15000,0,'EUR','{}',NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,0,15000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(23,'7882838981','b0ibfb280857lgqy8qbdqjh5lsmlf4g4','fe498946fc17bad3812fecee98dcc008dd1a84741aca9fb7e8d9de25d56a3b38',14,'by_hand@example.com','demo_card','paid',10000,0,'EUR','{}',NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,0,10000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(24,'5149866886','2fagy1cdesr47ovfkvwrs46tkc9lzdgu',NULL,9,'team@example.com','bank_transfer','paid',4996,0,'EUR','{}',NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,0,4996,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(25,'7228134441','wcqu547bcndu66gntugeuq11nrgjdxfn',NULL,11,'by_staff@example.com','bank_transfer','paid',15000,0,'EUR','{}',NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,0,15000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(26,'1810850877','j242dec1o92xkabwli1jq1zoz3bqojh5',NULL,3,'yearly@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,0,990,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(27,'9814841574','mhpymsz8th5szyjlh5w10tw4wlgc54oo','04e19af46678d49f757664b69fa2a29f092a07d4f508199b8635786248dc8278',21,'member@example.com','demo_card','paid',990,0,'EUR','{}',NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,0,990,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(28,'9323690514','36tjgewggswyblsw4ayd59733x34c15x',NULL,19,'monthly@example.com','demo_card','paid',990,0,'EUR','{}',NULL,NULL,'2027-01-28 09:00:00.000000','2027-01-28 09:00:00.000000',NULL,0,990,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(29,'5573073028','dppnccan5pvwpyw0yd6y8btxmpqga1mj',NULL,19,'monthly@example.com','demo_card','paid',990,0,'EUR','{}',NULL,NULL,'2027-02-25 09:00:00.000000','2027-02-25 09:00:00.000000',NULL,0,990,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(30,'5786929220','dw4bdgkpu24cuj6bhbvx7v8uz9rserpx',NULL,1,'declined@example.com','demo_card','pending',10000,0,'EUR','{}',NULL,NULL,'2027-03-08 09:00:00.000000',NULL,NULL,0,0,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(31,'4805711515','rnbusjab2whgm2q79zs99h483224uxal','dcce5ba2707ce3f9fea0b44c05691df4ca059b69e78b3fe99e2e37e1e20c6296',22,'double@example.com','demo_card','paid',10000,0,'EUR','{}',NULL,NULL,'2027-03-10 08:00:00.000000','2027-03-10 08:00:00.000000',NULL,0,10000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(32,'8020634495','uspp07t9jdrbodn2denlwla3wd74xjao','0cf6ad820b2c560cea4d66171477a300f6874a8c35206d5ca9fc69f9cb03dec7',22,'double@example.com','demo_card','paid',15000,0,'EUR','{}',NULL,NULL,'2027-03-10 08:00:00.000000','2027-03-10 08:00:00.000000',NULL,0,15000,0,NULL,NULL,0,NULL,NULL,NULL,0);
CREATE TABLE postal_addresses (
	user_id INTEGER NOT NULL, 
	postal JSON NOT NULL, 
	CONSTRAINT pk_postal_addresses PRIMARY KEY (user_id), 
	CONSTRAINT fk_postal_addresses_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
CREATE TABLE pulses (
	id INTEGER NOT NULL, 
	task VARCHAR(40) NOT NULL, 
	at DATETIME NOT NULL, 
	error VARCHAR(500), 
	CONSTRAINT pk_pulses PRIMARY KEY (id), 
	CONSTRAINT uq_pulses_task UNIQUE (task)
);
INSERT INTO "pulses" VALUES(1,'gifts','2026-12-31 09:00:00.000000',NULL);
INSERT INTO "pulses" VALUES(2,'figures','2026-12-31 09:00:00.000000',NULL);
INSERT INTO "pulses" VALUES(3,'pruning','2026-12-31 09:00:00.000000',NULL);
INSERT INTO "pulses" VALUES(4,'gift_bounces','2026-12-31 09:00:00.000000',NULL);
INSERT INTO "pulses" VALUES(5,'gift_reminders','2026-12-31 09:00:00.000000',NULL);
INSERT INTO "pulses" VALUES(6,'invitation_bounces','2026-12-31 09:00:00.000000',NULL);
INSERT INTO "pulses" VALUES(7,'invitation_reminders','2026-12-31 09:00:00.000000',NULL);
INSERT INTO "pulses" VALUES(8,'transfer_reminders','2026-12-31 09:00:00.000000',NULL);
INSERT INTO "pulses" VALUES(9,'lapsed_orders','2026-12-31 09:00:00.000000',NULL);
INSERT INTO "pulses" VALUES(10,'held_discounts','2026-12-31 09:00:00.000000',NULL);
INSERT INTO "pulses" VALUES(11,'renewal_reminders','2026-12-31 09:00:00.000000',NULL);
INSERT INTO "pulses" VALUES(12,'card_payments','2026-12-31 09:00:00.000000',NULL);
INSERT INTO "pulses" VALUES(13,'card_changes','2026-12-31 09:00:00.000000',NULL);
INSERT INTO "pulses" VALUES(14,'card_renewals','2026-12-31 09:00:00.000000',NULL);
INSERT INTO "pulses" VALUES(15,'webhooks','2026-12-31 09:00:00.000000',NULL);
CREATE TABLE refund_requests (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	amount BIGINT NOT NULL, 
	refunded_before BIGINT NOT NULL, 
	is_done BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_refund_requests PRIMARY KEY (id), 
	CONSTRAINT uq_refund_requests_key UNIQUE ("key"), 
	CONSTRAINT fk_refund_requests_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id)
);
CREATE TABLE sales (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	country VARCHAR(2), 
	vat INTEGER NOT NULL, 
	net BIGINT NOT NULL, 
	gross BIGINT NOT NULL, 
	CONSTRAINT pk_sales PRIMARY KEY (id), 
	CONSTRAINT fk_sales_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id)
);
INSERT INTO "sales" VALUES(1,1,'2026-03-11',NULL,2300,8130,10000);
INSERT INTO "sales" VALUES(2,2,'2026-03-16',NULL,2300,12195,15000);
INSERT INTO "sales" VALUES(3,3,'2026-06-01',NULL,2300,12195,15000);
INSERT INTO "sales" VALUES(4,4,'2026-06-01',NULL,2300,8130,10000);
INSERT INTO "sales" VALUES(5,5,'2026-06-01',NULL,2300,8130,10000);
INSERT INTO "sales" VALUES(6,6,'2026-06-01',NULL,2300,12195,15000);
INSERT INTO "sales" VALUES(7,6,'2026-06-01',NULL,2300,-12195,-15000);
INSERT INTO "sales" VALUES(8,7,'2026-06-01',NULL,2300,6504,8000);
INSERT INTO "sales" VALUES(9,8,'2026-06-01',NULL,2300,7317,9000);
INSERT INTO "sales" VALUES(10,9,'2026-06-01',NULL,2300,24390,30000);
INSERT INTO "sales" VALUES(11,10,'2026-06-01',NULL,2300,8130,10000);
INSERT INTO "sales" VALUES(12,11,'2026-06-01',NULL,2300,12195,15000);
INSERT INTO "sales" VALUES(13,12,'2026-06-01',NULL,2300,8130,10000);
INSERT INTO "sales" VALUES(14,13,'2026-06-01',NULL,2300,8130,10000);
INSERT INTO "sales" VALUES(15,14,'2026-06-01',NULL,2300,8130,10000);
INSERT INTO "sales" VALUES(16,15,'2026-06-01',NULL,2300,10569,13000);
INSERT INTO "sales" VALUES(17,16,'2026-06-01',NULL,2300,17886,22000);
INSERT INTO "sales" VALUES(18,17,'2026-06-01',NULL,2300,17886,22000);
INSERT INTO "sales" VALUES(19,18,'2026-12-31',NULL,2300,805,990);
INSERT INTO "sales" VALUES(20,19,'2026-12-31',NULL,2300,805,990);
INSERT INTO "sales" VALUES(21,20,'2026-12-31',NULL,2300,7325,9010);
INSERT INTO "sales" VALUES(22,21,'2026-12-31',NULL,2300,8811,10837);
INSERT INTO "sales" VALUES(23,22,'2026-12-31',NULL,2300,12195,15000);
INSERT INTO "sales" VALUES(24,23,'2026-12-31',NULL,2300,8130,10000);
INSERT INTO "sales" VALUES(25,24,'2026-12-31',NULL,2300,4062,4996);
INSERT INTO "sales" VALUES(26,25,'2026-12-31',NULL,2300,12195,15000);
INSERT INTO "sales" VALUES(27,26,'2026-12-31',NULL,2300,805,990);
INSERT INTO "sales" VALUES(28,27,'2026-12-31',NULL,2300,805,990);
INSERT INTO "sales" VALUES(29,28,'2027-01-28',NULL,2300,805,990);
INSERT INTO "sales" VALUES(30,29,'2027-02-25',NULL,2300,805,990);
INSERT INTO "sales" VALUES(31,31,'2027-03-10',NULL,2300,8130,10000);
INSERT INTO "sales" VALUES(32,32,'2027-03-10',NULL,2300,12195,15000);
CREATE TABLE search_words (
	word VARCHAR(60) NOT NULL, 
	user_id INTEGER NOT NULL, 
	CONSTRAINT pk_search_words PRIMARY KEY (word, user_id), 
	CONSTRAINT fk_search_words_user_id FOREIGN KEY(user_id) REFERENCES users (id)
)
 WITHOUT ROWID

;
INSERT INTO "search_words" VALUES('declined@example.com',1);
INSERT INTO "search_words" VALUES('example.com',1);
INSERT INTO "search_words" VALUES('announced@example.com',2);
INSERT INTO "search_words" VALUES('example.com',2);
INSERT INTO "search_words" VALUES('example.com',3);
INSERT INTO "search_words" VALUES('yearly@example.com',3);
INSERT INTO "search_words" VALUES('example.com',4);
INSERT INTO "search_words" VALUES('off@example.com',4);
INSERT INTO "search_words" VALUES('example.com',5);
INSERT INTO "search_words" VALUES('stopped@example.com',5);
INSERT INTO "search_words" VALUES('example.com',6);
INSERT INTO "search_words" VALUES('refunded@example.com',6);
INSERT INTO "search_words" VALUES('example.com',7);
INSERT INTO "search_words" VALUES('once@example.com',7);
INSERT INTO "search_words" VALUES('always@example.com',8);
INSERT INTO "search_words" VALUES('example.com',8);
INSERT INTO "search_words" VALUES('example.com',9);
INSERT INTO "search_words" VALUES('team@example.com',9);
INSERT INTO "search_words" VALUES('example.com',10);
INSERT INTO "search_words" VALUES('given@example.com',10);
INSERT INTO "search_words" VALUES('by_staff@example.com',11);
INSERT INTO "search_words" VALUES('example.com',11);
INSERT INTO "search_words" VALUES('staff',11);
INSERT INTO "search_words" VALUES('example.com',12);
INSERT INTO "search_words" VALUES('upgraded@example.com',12);
INSERT INTO "search_words" VALUES('both@example.com',13);
INSERT INTO "search_words" VALUES('example.com',13);
INSERT INTO "search_words" VALUES('by_hand@example.com',14);
INSERT INTO "search_words" VALUES('example.com',14);
INSERT INTO "search_words" VALUES('hand',14);
INSERT INTO "search_words" VALUES('dearer@example.com',15);
INSERT INTO "search_words" VALUES('example.com',15);
INSERT INTO "search_words" VALUES('asked@example.com',16);
INSERT INTO "search_words" VALUES('example.com',16);
INSERT INTO "search_words" VALUES('agreed@example.com',17);
INSERT INTO "search_words" VALUES('example.com',17);
INSERT INTO "search_words" VALUES('entered@example.com',18);
INSERT INTO "search_words" VALUES('example.com',18);
INSERT INTO "search_words" VALUES('example.com',19);
INSERT INTO "search_words" VALUES('monthly@example.com',19);
INSERT INTO "search_words" VALUES('changed@example.com',20);
INSERT INTO "search_words" VALUES('example.com',20);
INSERT INTO "search_words" VALUES('example.com',21);
INSERT INTO "search_words" VALUES('member@example.com',21);
INSERT INTO "search_words" VALUES('double@example.com',22);
INSERT INTO "search_words" VALUES('example.com',22);
CREATE TABLE seats (
	id INTEGER NOT NULL, 
	term_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	is_pass BOOLEAN NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	member_id INTEGER, 
	subscription_id INTEGER, 
	predecessor_id INTEGER, 
	member_since DATETIME, 
	is_closed BOOLEAN NOT NULL, 
	invited_email VARCHAR(254), 
	invited_name VARCHAR(100), 
	invited_search_text TEXT, 
	invitation_message VARCHAR(500), 
	invited_at DATETIME, 
	times_resent INTEGER NOT NULL, 
	remind_at DATETIME, 
	note VARCHAR(500), 
	created_at DATETIME NOT NULL, 
	updated_at DATETIME NOT NULL, 
	opened_at DATETIME, 
	accepted_at DATETIME, 
	canceled_at DATETIME, 
	expires_at DATETIME, awaits_proof BOOLEAN DEFAULT 0 NOT NULL, was_swap BOOLEAN DEFAULT 0 NOT NULL, has_bounced BOOLEAN DEFAULT 0 NOT NULL, was_undone BOOLEAN DEFAULT 0 NOT NULL, shared_at DATETIME, has_own_dates BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_seats PRIMARY KEY (id), 
	CONSTRAINT ck_seats_accepted CHECK (status <> 'accepted' OR (member_id IS NOT NULL AND subscription_id IS NOT NULL)), 
	CONSTRAINT ck_seats_created CHECK (status <> 'created' OR member_id IS NULL), 
	CONSTRAINT fk_seats_member_id FOREIGN KEY(member_id) REFERENCES users (id), 
	CONSTRAINT fk_seats_predecessor_id FOREIGN KEY(predecessor_id) REFERENCES seats (id), 
	CONSTRAINT fk_seats_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_seats_term_id FOREIGN KEY(term_id) REFERENCES terms (id), 
	CONSTRAINT fk_seats_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_seats_code UNIQUE (code), 
	CONSTRAINT uq_seats_predecessor_id UNIQUE (predecessor_id), 
	CONSTRAINT uq_seats_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_seats_seatstatus CHECK (status IN ('created', 'accepted', 'canceled'))
);
INSERT INTO "seats" VALUES(1,1,3,0,'o55ge41zi6z9gp6decmjv8pp3di0bfat','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-03-16 09:00:00.000000','2026-03-16 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(2,1,3,0,'fagcfcm7c65hbgqrjnk4fari9qvudjuz','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-03-16 09:00:00.000000','2026-03-16 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(3,1,3,0,'dk7aqh8oh4zlfp5llbjl92gz9vne1ccx','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-03-16 09:00:00.000000','2026-03-16 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(4,1,3,0,'z934c6ql5jze9xpgf4l49n0ywd0n89nu','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-03-16 09:00:00.000000','2026-03-16 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(5,2,3,0,'j56t1t6w5ayemx19woceiglvirtbvpp9','accepted',21,28,NULL,'2026-12-31 09:00:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-12-31 09:00:00.000000',NULL,'2026-12-31 09:00:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(6,2,3,0,'20imnuequ2efs2f9keo2mi7u1zp9i52s','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(7,2,3,0,'o25w9vbt7736jo19n4m4t2794fthyenl','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(8,2,3,0,'nodf53pt04v95surbt9v565zqbqxnuj4','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(9,3,3,0,'a92mdjwenv8ldfuawdbnijl4c4cd90ie','canceled',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(10,3,3,0,'d6h3cwcwm5cqtxao66pbjs7ipqyxp42t','canceled',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(11,3,3,0,'kw1uv5oaswgfeplc59h9j7m3b77nmx01','canceled',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(12,3,3,0,'72pz3o65eehnz8emu17v8nq0ba90f0j0','canceled',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,'2026-06-01 08:00:00.000000',NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(13,4,3,0,'sf9ac50rconl8hhhdsc4z9bkvs3ozfzl','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(14,4,3,0,'gwmnbidgh4zyzvd8y2rvp49rfqckfq9f','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(15,4,3,0,'1al0uuqypgnq24wcr7krcqd0e02z6hhl','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(16,4,3,0,'6rj4qjtcblpu844zs41s7sxharn4tnhl','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(17,4,3,0,'u9zra9n8e4tt0mu92rsx23qa0zfqnptr','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(18,5,3,0,'8zdh1g9gntsxcwjy0kxb6637qtei1pjh','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(19,5,3,0,'l1c6tjhnxs0xhn8qmjeug84kq9iudieq','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(20,5,3,0,'icf8eu0alkm2mi42d103jhsyrp9r99bf','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(21,5,3,0,'jaiz6jfnrlst54cck9nv9zo9j9fijhwm','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(22,6,3,0,'wnl99tmdxmqhc8mgs28h64tafwwi1poq','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(23,7,3,1,'inyw97ep1he2qwq9r3mzrowwgf9v4bom','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(24,7,3,1,'l1l4t4oorohk8wgshudnnowz5t1mylce','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(25,7,3,1,'ju8afonzmigcx2smt10axwy324mw9std','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(26,8,3,1,'3r5e31qmn35kjizkrn9x9a7l9ui5v7xo','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(27,8,3,1,'jcjgowhjyxfkcejpp464bl50sum8vyy7','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(28,8,3,1,'fabbie8iidsjetlx2znfy7ap2hozsxvq','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(29,9,3,0,'amtc6a7uqcczpjdwj8zy5xsc1tpjpy3v','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(30,9,3,0,'0gsog6khov1rfgl05sn78t6ptl67tkyw','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(31,9,3,0,'ihnxva0af324wu97urmhjrbog54l8wf9','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(32,9,3,0,'9xy4m25ft73exf2xi65lnfv3vlohh1y9','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(33,10,3,0,'ea0zo6d1upu7wylzrlayyn0uf38utnrs','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(34,10,3,0,'zq6snnvd061vrdy2xz65n5qrbb99eaeq','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(35,10,3,0,'d0ytzlf8wakmiod8ulzxgqk01so4n2yb','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(36,10,3,0,'6avv0qx47o2mn49djvbqo6xgf51w0dm5','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(37,4,3,0,'lwp8nn7eh59tgw62pr9n5k3eu3wiq4wm','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(38,4,3,0,'901z9p4kir31e4i3lvur3dfhkdvesnl6','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(39,11,3,0,'wsnx3deqkzh0sg6d14vpu0auejqekhv8','created',NULL,NULL,18,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(40,11,3,0,'qtlvhvvjibothnjppue7luwpfwh1y3gm','created',NULL,NULL,19,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(41,11,3,0,'m35ck3lkep53dyzypstd28zc9luagdic','created',NULL,NULL,20,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(42,11,3,0,'x6wpy97wvavy23t73o5afux9rjk9vis9','created',NULL,NULL,21,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(43,12,3,0,'ka99oz67p7qzbgrx26dpzc7f8i92r6wu','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-10 08:00:00.000000','2027-03-10 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(44,12,3,0,'366ghbqtesjmk4egb54eo5of1iqmup7e','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-10 08:00:00.000000','2027-03-10 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(45,12,3,0,'isttyyzz5mncdymalmovgr0uq8iz9ct7','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-10 08:00:00.000000','2027-03-10 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(46,12,3,0,'2a66aeoigfn9j1y1mjoiostdxq8ao9p7','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-10 08:00:00.000000','2027-03-10 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
CREATE TABLE second_factors (
	user_id INTEGER NOT NULL, 
	secret VARCHAR(64) NOT NULL, 
	last_step INTEGER NOT NULL, 
	recovery_digests JSON NOT NULL, 
	CONSTRAINT pk_second_factors PRIMARY KEY (user_id), 
	CONSTRAINT fk_second_factors_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
CREATE TABLE shop_front (
	id INTEGER NOT NULL, 
	headline VARCHAR(100) NOT NULL, 
	headlines JSON DEFAULT '{}' NOT NULL, 
	lead VARCHAR(500) NOT NULL, 
	leads JSON DEFAULT '{}' NOT NULL, 
	recommended VARCHAR(64), 
	CONSTRAINT pk_shop_front PRIMARY KEY (id), 
	CONSTRAINT ck_shop_front_one_row CHECK (id = 1)
);
INSERT INTO "shop_front" VALUES(1,'Start every morning well informed','{"en": "Start every morning well informed", "sk": "Za\u010dnite ka\u017ed\u00e9 r\u00e1no s preh\u013eadom", "cs": "Za\u010dn\u011bte ka\u017ed\u00e9 r\u00e1no s p\u0159ehledem", "de": "Jeden Morgen gut informiert"}','','{}','family_year');
CREATE TABLE strikes (
	id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_strikes PRIMARY KEY (id)
);
CREATE TABLE "subscription_types" (
	id INTEGER NOT NULL, 
	code VARCHAR(64) NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	description VARCHAR(500), 
	price BIGINT, 
	tiers JSON NOT NULL, 
	vat INTEGER NOT NULL, 
	length VARCHAR(20), 
	access JSON NOT NULL, 
	extension VARCHAR(40) NOT NULL, 
	for_sale BOOLEAN NOT NULL, 
	upgrades_to JSON NOT NULL, vat_by_country JSON DEFAULT '{}' NOT NULL, names JSON DEFAULT '{}' NOT NULL, descriptions JSON DEFAULT '{}' NOT NULL, 
	CONSTRAINT pk_subscription_types PRIMARY KEY (id), 
	CONSTRAINT uq_subscription_types_code UNIQUE (code), 
	CONSTRAINT ck_subscription_types_price CHECK (price >= 0)
);
INSERT INTO "subscription_types" VALUES(1,'web_month','Web, monthly','Read everything, one month at a time.',990,'[]',2300,'1 month','["web"]','extend_same_content_access',1,'["duo_year", "family_year", "patron_year", "web_year"]','{}','{"en": "Web, monthly", "sk": "Web na mesiac", "cs": "Web na m\u011bs\u00edc", "de": "Web, monatlich"}','{"en": "Read everything, one month at a time.", "sk": "\u010c\u00edtajte v\u0161etko a pla\u0165te po mesiacoch.", "cs": "\u010ct\u011bte v\u0161echno a pla\u0165te po m\u011bs\u00edc\u00edch.", "de": "Alles lesen, Monat f\u00fcr Monat."}');
INSERT INTO "subscription_types" VALUES(2,'web_year','Web, yearly','A year of reading, for the price of ten months.',10000,'[]',2300,'1 year','["web"]','extend_same_content_access',1,'["duo_year", "family_year", "patron_year"]','{}','{"en": "Web, yearly", "sk": "Web na rok", "cs": "Web na rok", "de": "Web, j\u00e4hrlich"}','{"en": "A year of reading, for the price of ten months.", "sk": "Rok \u010d\u00edtania za cenu desiatich mesiacov.", "cs": "Rok \u010dten\u00ed za cenu deseti m\u011bs\u00edc\u016f.", "de": "Ein Jahr lesen zum Preis von zehn Monaten."}');
INSERT INTO "subscription_types" VALUES(3,'member_web','Web',NULL,NULL,'[]',0,NULL,'["web"]','extend_actual',0,'[]','{}','{}','{}');
INSERT INTO "subscription_types" VALUES(4,'member_club','Club',NULL,NULL,'[]',0,NULL,'["web", "club"]','extend_actual',0,'[]','{}','{"en": "Club", "sk": "Klub", "cs": "Klub", "de": "Club"}','{}');
INSERT INTO "subscription_types" VALUES(5,'family_year','Family','For you and four people close to you.',15000,'[]',2300,'1 year','["web"]','extend_family',1,'[]','{}','{"en": "Family", "sk": "Rodina", "cs": "Rodina", "de": "Familie"}','{"en": "For you and four people close to you.", "sk": "Pre v\u00e1s a \u0161tyroch bl\u00edzkych.", "cs": "Pro v\u00e1s a \u010dty\u0159i bl\u00edzk\u00e9.", "de": "F\u00fcr Sie und vier Menschen, die Ihnen nahestehen."}');
INSERT INTO "subscription_types" VALUES(6,'duo_year','Duo','For you and one other person, all year.',14000,'[]',2300,'1 year','["web"]','extend_family',1,'["family_year"]','{}','{}','{"en": "For you and one other person, all year.", "sk": "Pre v\u00e1s a e\u0161te niekoho, na cel\u00fd rok.", "cs": "Pro v\u00e1s a je\u0161t\u011b n\u011bkoho, na cel\u00fd rok.", "de": "F\u00fcr Sie und eine weitere Person, das ganze Jahr."}');
INSERT INTO "subscription_types" VALUES(7,'team_year','Team','As many places as your team needs, on one payment.',6000,'[[10, 5400], [50, 4500]]',2300,'1 year','[]','extend_family',1,'[]','{}','{"en": "Team", "sk": "T\u00edm", "cs": "T\u00fdm", "de": "Team"}','{"en": "As many places as your team needs, on one payment.", "sk": "To\u013eko miest, ko\u013eko v\u00e1\u0161 t\u00edm potrebuje, v jednej platbe.", "cs": "Tolik m\u00edst, kolik v\u00e1\u0161 t\u00fdm pot\u0159ebuje, v jedn\u00e9 platb\u011b.", "de": "So viele Pl\u00e4tze, wie Ihr Team braucht, mit einer Zahlung."}');
INSERT INTO "subscription_types" VALUES(8,'company_year','Company',NULL,NULL,'[]',2300,'1 year','[]','extend_family',0,'[]','{}','{"en": "Company", "sk": "Firma", "cs": "Firma", "de": "Unternehmen"}','{}');
INSERT INTO "subscription_types" VALUES(9,'patron_year','Patron','Club access, and three 30-day passes for friends.',24000,'[]',2300,'1 year','["web", "club"]','extend_same_type',1,'[]','{}','{"en": "Patron", "sk": "Mecen\u00e1\u0161", "cs": "Mecen\u00e1\u0161", "de": "F\u00f6rderabo"}','{"en": "Club access, and three 30-day passes for friends.", "sk": "Pr\u00edstup do klubu a 30 dn\u00ed \u010d\u00edtania pre troch priate\u013eov.", "cs": "P\u0159\u00edstup do klubu a 30 dn\u00ed \u010dten\u00ed pro t\u0159i p\u0159\u00e1tele.", "de": "Club-Zugang und 30 Tage Lesen f\u00fcr drei Freunde."}');
CREATE TABLE "subscriptions" (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	is_paid BOOLEAN NOT NULL, 
	start_at DATETIME NOT NULL, 
	end_at DATETIME NOT NULL, 
	stopped_at DATETIME, 
	not_before DATETIME, 
	queued_by VARCHAR(40), 
	length VARCHAR(20), 
	created_at DATETIME NOT NULL, 
	awaits_proof BOOLEAN DEFAULT 0 NOT NULL, request_key VARCHAR(64), 
	CONSTRAINT pk_subscriptions PRIMARY KEY (id), 
	CONSTRAINT fk_subscriptions_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT ck_subscriptions_kind CHECK (kind IN ('regular', 'family', 'gift', 'upgrade', 'free', 'donation', 'special', 'prepaid')), 
	CONSTRAINT fk_subscriptions_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT ck_subscriptions_period CHECK (end_at >= start_at)
);
INSERT INTO "subscriptions" VALUES(1,1,2,'regular',1,'2026-03-11 09:00:00.000000','2027-03-11 09:00:00.000000',NULL,NULL,NULL,'1 year','2026-03-11 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(2,2,5,'regular',1,'2026-03-16 09:00:00.000000','2027-03-16 09:00:00.000000',NULL,NULL,NULL,'1 year','2026-03-16 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(3,3,5,'regular',1,'2026-06-01 08:00:00.000000','2027-06-01 08:00:00.000000',NULL,NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(4,4,2,'regular',1,'2026-06-01 08:00:00.000000','2027-06-01 08:00:00.000000',NULL,NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(5,5,2,'regular',1,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(6,6,5,'regular',1,'2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000','2026-06-01 08:00:00.000000',NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(7,7,2,'regular',1,'2026-06-01 08:00:00.000000','2027-06-01 08:00:00.000000',NULL,NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(8,8,2,'regular',1,'2026-06-01 08:00:00.000000','2027-06-01 08:00:00.000000',NULL,NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(9,9,7,'regular',1,'2026-06-01 08:00:00.000000','2027-06-01 08:00:00.000000',NULL,NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(10,10,2,'regular',1,'2026-06-01 08:00:00.000000','2027-06-01 08:00:00.000000',NULL,NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(11,11,5,'regular',1,'2026-06-01 08:00:00.000000','2027-06-01 08:00:00.000000',NULL,NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(12,12,2,'regular',1,'2026-06-01 08:00:00.000000','2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(13,13,2,'regular',1,'2026-06-01 08:00:00.000000','2027-06-01 08:00:00.000000',NULL,NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(14,14,2,'regular',1,'2026-06-01 08:00:00.000000','2027-06-01 08:00:00.000000',NULL,NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(15,15,6,'regular',1,'2026-06-01 08:00:00.000000','2027-06-01 08:00:00.000000',NULL,NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(16,16,9,'regular',1,'2026-06-01 08:00:00.000000','2027-06-01 08:00:00.000000',NULL,NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(17,17,9,'regular',1,'2026-06-01 08:00:00.000000','2027-06-01 08:00:00.000000',NULL,NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(18,18,2,'regular',1,'2026-06-01 08:00:00.000000','2027-06-01 08:00:00.000000',NULL,NULL,NULL,'1 year','2026-06-01 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(19,19,1,'regular',1,'2026-12-31 09:00:00.000000','2027-01-31 09:00:00.000000',NULL,NULL,NULL,'1 month','2026-12-31 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(20,20,1,'regular',1,'2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000','2026-12-31 09:00:00.000000',NULL,NULL,'1 month','2026-12-31 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(21,20,2,'upgrade',1,'2026-12-31 09:00:00.000000','2027-12-31 09:00:00.000000',NULL,NULL,NULL,'1 year','2026-12-31 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(22,12,5,'upgrade',1,'2026-12-31 09:00:00.000000','2027-12-31 09:00:00.000000',NULL,NULL,NULL,'1 year','2026-12-31 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(23,13,5,'regular',1,'2026-12-31 09:00:00.000000','2027-12-31 09:00:00.000000',NULL,NULL,NULL,'1 year','2026-12-31 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(24,14,2,'regular',1,'2027-06-01 08:00:00.000000','2028-06-01 08:00:00.000000',NULL,NULL,'extend_same_content_access','1 year','2026-12-31 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(25,11,5,'regular',1,'2027-06-01 08:00:00.000000','2028-06-01 08:00:00.000000',NULL,NULL,'extend_family','1 year','2026-12-31 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(26,10,1,'gift',1,'2027-06-01 08:00:00.000000','2027-07-01 08:00:00.000000',NULL,'2026-12-31 09:00:00.000000','extend_same_content_access','1 month','2026-12-31 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(27,21,1,'regular',1,'2026-12-31 09:00:00.000000','2027-01-31 09:00:00.000000',NULL,NULL,NULL,'1 month','2026-12-31 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(28,21,3,'family',1,'2026-06-01 08:00:00.000000','2027-06-01 08:00:00.000000',NULL,NULL,NULL,NULL,'2026-12-31 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(29,19,1,'regular',1,'2027-01-31 09:00:00.000000','2027-02-28 09:00:00.000000',NULL,NULL,'extend_covered_access','1 month','2027-01-28 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(30,19,1,'regular',1,'2027-02-28 09:00:00.000000','2027-03-31 08:00:00.000000',NULL,NULL,'extend_covered_access','1 month','2027-02-25 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(31,22,2,'regular',1,'2027-03-10 08:00:00.000000','2028-03-10 08:00:00.000000',NULL,NULL,NULL,'1 year','2027-03-10 08:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(32,22,5,'regular',1,'2027-03-10 08:00:00.000000','2028-03-10 08:00:00.000000',NULL,NULL,NULL,'1 year','2027-03-10 08:00:00.000000',0,NULL);
CREATE TABLE terms (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	subscription_id INTEGER NOT NULL, 
	"plan" JSON NOT NULL, 
	carries_over BOOLEAN NOT NULL, 
	swaps_used INTEGER NOT NULL, 
	reminded_days_before INTEGER, 
	grace_until DATETIME, 
	voided_at DATETIME, 
	CONSTRAINT pk_terms PRIMARY KEY (id), 
	CONSTRAINT fk_terms_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_terms_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT uq_terms_subscription_id UNIQUE (subscription_id)
);
INSERT INTO "terms" VALUES(1,1,2,'{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(2,2,3,'{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(3,3,6,'{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,'2026-06-01 08:00:00.000000');
INSERT INTO "terms" VALUES(4,4,9,'{"counts": {"3": 7}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(5,5,11,'{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(6,6,15,'{"counts": {"3": 1}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(7,7,16,'{"counts": {"3": 3}, "pass_days": 30, "pass_until": null, "is_paid": false, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(8,8,17,'{"counts": {"3": 3}, "pass_days": 30, "pass_until": null, "is_paid": false, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(9,9,22,'{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(10,10,23,'{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(11,5,25,'{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(12,11,32,'{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
CREATE TABLE transfers (
	id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	format VARCHAR(10) NOT NULL, 
	bank_id VARCHAR(100), 
	day DATE NOT NULL, 
	amount BIGINT NOT NULL, 
	currency VARCHAR(3) NOT NULL, 
	variable_symbol VARCHAR(10), 
	text VARCHAR(500), 
	payer_name VARCHAR(100), 
	payer_account VARCHAR(50), 
	doubt VARCHAR(40), 
	earlier_id INTEGER, 
	movement_id INTEGER, 
	CONSTRAINT pk_transfers PRIMARY KEY (id), 
	CONSTRAINT fk_transfers_earlier_id FOREIGN KEY(earlier_id) REFERENCES transfers (id), 
	CONSTRAINT fk_transfers_movement_id FOREIGN KEY(movement_id) REFERENCES movements (id), 
	CONSTRAINT uq_transfers_key UNIQUE ("key"), 
	CONSTRAINT uq_transfers_movement_id UNIQUE (movement_id)
);
CREATE TABLE uploads (
	id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	name VARCHAR(200) NOT NULL, 
	media_type VARCHAR(100) NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT pk_uploads PRIMARY KEY (id), 
	CONSTRAINT uq_uploads_key UNIQUE ("key")
);
CREATE TABLE user_tokens (
	digest VARCHAR(64) NOT NULL, 
	user_id INTEGER NOT NULL, 
	expires_at DATETIME NOT NULL, 
	passed_two_step BOOLEAN NOT NULL, is_from_remp BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_user_tokens PRIMARY KEY (digest), 
	CONSTRAINT fk_user_tokens_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "user_tokens" VALUES('1eaac9692d4c594af95ea9631465c2c059b20704fdf9a3f69522c1e84bdf4428',1,'2027-03-11 09:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('6fce0eeedd8f8359ec0d640994ab8fdaa41f89042d3b18c0068c51494deba4c5',2,'2027-03-16 09:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('88379d5b3203e05a088ba83900b94af025dd073ba987a47b9fc36ac9923ba220',3,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('a076258d6a8c88d10abb24ec242bc9279b6740610c96acf6332f40029fa5e06b',4,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('929abbc943d76b7af63c3a0b152ef3191c441d69fff57379993626ef35536180',4,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('ea0933597c4018f78edbfada043c276ad25701ddc9559a17ab96d9d30236b4e7',5,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('0c46335bfdcca50e945663a4fc5611a350ffeb2a3df24bd727fe27b4cdc3e29c',6,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('96360e84d269554852b121112f39cbac0b2efe87e1e116b49251ce9cbb9bac49',7,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('da097ee8782477f274b3b3d2e001e740782099e0a440b03a9187e5c2b7eebdb0',8,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('011720034a9bebbe47b9eb993fb6bb0223499fb1c84a3e6b6d794fbfb9859667',9,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('329fb235eb8ac2dc8fd1c4741bc978bb3125bd89ca05aa622f076124ef374756',10,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('3968fd385c0eb72c68b347ffe23a2c74070fae46382eae13d175a8e3009c5aea',11,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('a4fc078785d73d777bfe19d6b46e7daf22f5243d3c7b817d22689826cdcec536',12,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('20e87d5f4fdd6dcc1b9ff7b4a553c3ffd2783846de64c87ce78938f16a3f1c1e',13,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('c6a09b8362c0f676caca6216bfb3afec9a6fc5320f88a8fa7fd25d3ef80da3d3',14,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('2a742900545237f282809fd8ae998353f0729ce22232cd3047c4c0e0543e24f3',15,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('ba0e711d37b45787d3bbbd57b5a293040db04cdda06844bd28f8ab46f97a3d2e',16,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('0f09316fcd280b72c08bca0285895a2a8338af0b614d6e4dca7ebac97aae0f38',17,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('333d41d2639d2803b5a244c617d8045f2c816323989beaf642e94b147e998b50',18,'2027-06-01 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('c982a0a8fa0ace282cf24e389a9e3ce969dd2ea1e8d8ae942fd6776cd11caf25',19,'2027-12-31 09:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('1bf303e26caa72e6312f8494d111d09549925119e580f638b7cbd5d427bed333',20,'2027-12-31 09:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('b26b9963978fcd1eb4a5d8abf7c646e39823355127e67ac14682830770936195',20,'2027-12-31 09:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('a7022869ae4642b8d85abd3d1ff669fc5fef67001b6e004a81d8cbae12ef84c7',12,'2027-12-31 09:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('08d8baefeb329476adce20018a4b5049c883a98d96e2b3fdd1539f8058522eaa',13,'2027-12-31 09:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('95b64d6a752ff52b952d42c81c94feb43aab1ac8c81ae68c25c538b8f91d9e64',14,'2027-12-31 09:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('f160f7bbb967cfbc84caa3685e5aee9e114ec4eaac1b47d98dd83c7de5c97304',21,'2027-12-31 09:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('617f5f43308a0705e446c6b2e95cf70fd56514bada8e29fddd7bc49276988ab2',17,'2028-03-09 09:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('3b8f94f443244a3b841ea7b0de520b0c022e891ba17ae3d0a0b1661532db1472',22,'2028-03-09 08:00:00.000000',0,0);
INSERT INTO "user_tokens" VALUES('d1daa297dca17106ec906e91f735726173fa292b3f07070353939c2e8646fe95',22,'2028-03-09 08:00:00.000000',0,0);
CREATE TABLE users (
	id INTEGER NOT NULL, 
	uuid CHAR(32) NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	password_hash VARCHAR(200), 
	password_changed_at DATETIME, 
	first_name VARCHAR(100), 
	last_name VARCHAR(100), 
	search_text TEXT NOT NULL, 
	locale VARCHAR(10), 
	role VARCHAR(40), 
	source VARCHAR(100) NOT NULL, 
	created_at DATETIME NOT NULL, 
	confirmed_at DATETIME, 
	signed_in_at DATETIME, 
	erased_at DATETIME, 
	address_is_relied_on BOOLEAN NOT NULL, is_self_registered BOOLEAN DEFAULT 0 NOT NULL, blocked_mailbox VARCHAR(64), merged_into_id INTEGER, staff_note VARCHAR(500), remp_id BIGINT, 
	CONSTRAINT pk_users PRIMARY KEY (id), 
	CONSTRAINT uq_users_email UNIQUE (email), 
	CONSTRAINT uq_users_uuid UNIQUE (uuid), 
	CONSTRAINT ck_users_role CHECK (role IN ('support', 'admin'))
);
INSERT INTO "users" VALUES(1,'473b82c047864bcfad1be7bd42720a7f','declined@example.com','$argon2id$v=19$m=65536,t=3,p=4$W011hjbQV0VcqW5nlXWTIw$Vb0Cy+1jYn4jqOXHELWdJmQp/YSOEF+rjkyiU+hnfuc',NULL,NULL,NULL,'declined@example.com ',NULL,NULL,'test','2026-03-11 09:00:00.000000',NULL,'2026-03-11 09:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(2,'3a751157971848d7a62d466263c8f672','announced@example.com','$argon2id$v=19$m=65536,t=3,p=4$49bK4Emo6cG3bJ6uNAAvXA$jJAizGJyRvzxozITor63P8ND14ygkEQaNKFtIN289w8',NULL,NULL,NULL,'announced@example.com ',NULL,NULL,'test','2026-03-16 09:00:00.000000',NULL,'2026-03-16 09:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(3,'d513a17d5e094a0a9b66ac20804a9de3','yearly@example.com','$argon2id$v=19$m=65536,t=3,p=4$qMSE/7UrV3uHneFcBTKDsA$o0t6xeL2tnrvNx/hRBTKGOQx9ORWuYUpuELcEe3Q0L0',NULL,NULL,NULL,'yearly@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-06-01 08:00:00.000000',NULL,1,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(4,'b352744df2eb4cdcb28e161a136f7515','off@example.com','$argon2id$v=19$m=65536,t=3,p=4$hkJJXbeJk95vPkKDzTzGMw$htfv4aMhisjvZVuOn/azh3lP6tv2UeosVUmBZiLKjGw',NULL,NULL,NULL,'off@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-06-01 08:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(5,'856ee8be5ab94887b9bc82389d2d2511','stopped@example.com','$argon2id$v=19$m=65536,t=3,p=4$rHY9rfIY8iM2mQpuK8uxOQ$V6cKv5RsOhX0qf+i5GitUctxYLaRm7suB97cfmk1meU',NULL,NULL,NULL,'stopped@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-06-01 08:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(6,'9c285984c8c3423385e199d6febec943','refunded@example.com','$argon2id$v=19$m=65536,t=3,p=4$4O4IfgKC8TrLYkG+P+r5Xw$8KfVfdde95Y5OlOeGZ0BoGY2KwrWO0JhanlEtwtHpSg',NULL,NULL,NULL,'refunded@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-06-01 08:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(7,'0c787d5b23c7414d91b6165725ee6352','once@example.com','$argon2id$v=19$m=65536,t=3,p=4$fEEdzgVSOAo6cbSEjb8Q4Q$nwqgBngzOO/N7D5v77rKE7eLpOAFIU5O56bCMgnTfgc',NULL,NULL,NULL,'once@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-06-01 08:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(8,'b73f9870c1bb4a9b97198e7ae5ed6910','always@example.com','$argon2id$v=19$m=65536,t=3,p=4$ut2AYlGWCE/CoMOs0vQjyg$ciEbS2Bh+wWkTtGXDW8kLTMyMjDdSsEQwqEYZaFGnn8',NULL,NULL,NULL,'always@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-06-01 08:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(9,'03f29e3b7fc5431787ab8ace4e415a0d','team@example.com','$argon2id$v=19$m=65536,t=3,p=4$ySGZip8dQz5OsXPzjqqp9g$LMDYPoMioRc13n4RcA9WkEHeDIL0ycFpx1KeFaoPLXA',NULL,NULL,NULL,'team@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-06-01 08:00:00.000000',NULL,1,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(10,'6a4a8477652f46198f1a65324dd29768','given@example.com','$argon2id$v=19$m=65536,t=3,p=4$/S2EJ1mtkLASXf6GukRwig$iknqz/nk3Za3WVedRUcLAbjLK2wlq7Han4NiNSgO7+c',NULL,NULL,NULL,'given@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-06-01 08:00:00.000000',NULL,1,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(11,'4748525572b646b3b3c934c2ef342747','by_staff@example.com','$argon2id$v=19$m=65536,t=3,p=4$kt2qHIFiSS4sk86Sdsjwzw$9WvPWjIzzunB2um6A4A37a52N9/NgXrUAs4dGekR32E',NULL,NULL,NULL,'by_staff@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-06-01 08:00:00.000000',NULL,1,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(12,'046f2118d9f5445dbe0d712c117d6420','upgraded@example.com','$argon2id$v=19$m=65536,t=3,p=4$WcunwNk3FS8uKl2a7Wa6zA$mDJrj6YF6IyW4/FXTYfz9t7uA/qJWU+g38nbRtuS6ak',NULL,NULL,NULL,'upgraded@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-12-31 09:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(13,'1d0f218d2a0b4168a93ee19543604a0f','both@example.com','$argon2id$v=19$m=65536,t=3,p=4$89+lzMn7j4Lrlsf53SUWLA$SlPIwquG7j5We7bLxIU7HNeBlkKP0vu8nBJvI0QCnBQ',NULL,NULL,NULL,'both@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-12-31 09:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(14,'32f1c5c1bf9b4934814057adf61166fd','by_hand@example.com','$argon2id$v=19$m=65536,t=3,p=4$057VGrNN2vRCOj+ZnPUc6g$doX/Cj9fnTcy2RvthEJCJFW4hQLjRzaTR9x1sHnIlXc',NULL,NULL,NULL,'by_hand@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-12-31 09:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(15,'82631ba621c44f698af409a61180d1d3','dearer@example.com','$argon2id$v=19$m=65536,t=3,p=4$zlrNmmuNngIevUaIEqzu2A$jyZvKfgIIxfn2P3QWHn1UoejasW52FB+gLXV3UqkTkw',NULL,NULL,NULL,'dearer@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-06-01 08:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(16,'7e891b5075524359bbd4cd7c5f85839f','asked@example.com','$argon2id$v=19$m=65536,t=3,p=4$TytTLrIZn8ZR23fFDX5ukw$SXw84hiMRruFsjI5RDVh6x2I1giE0Q24qvQekUOVXxg',NULL,NULL,NULL,'asked@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-06-01 08:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(17,'8a03f78422d34ed887e32afe0831f6e9','agreed@example.com','$argon2id$v=19$m=65536,t=3,p=4$EzxgQLAU2anxqs7nODfLbg$F/DHC+DEDJCoGcm8tjF3QGGUGhFeeGLar+vasHTEhPM',NULL,NULL,NULL,'agreed@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2027-03-10 09:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(18,'2ef4ed4d42c94f369408201b75c3bc44','entered@example.com','$argon2id$v=19$m=65536,t=3,p=4$M7S6RKyY1QC8ht3vR1aBGg$ct+BEOE4ehWEvgbeSxRRjbot1X6zpotzHq07RP8MKCw',NULL,NULL,NULL,'entered@example.com ',NULL,NULL,'test','2026-06-01 08:00:00.000000',NULL,'2026-06-01 08:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(19,'1e09393bafd84744b62f335204cf98bf','monthly@example.com','$argon2id$v=19$m=65536,t=3,p=4$x38Y87deLwHXUF86ZVlzmw$7ngVWdBHJ4YXUUdFXlDLqFwrPWrQ+Fh8/fYz7SxLG/A',NULL,NULL,NULL,'monthly@example.com ',NULL,NULL,'test','2026-12-31 09:00:00.000000',NULL,'2026-12-31 09:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(20,'bbb05a8cf10342d38d4e62cd8e8a24ab','changed@example.com','$argon2id$v=19$m=65536,t=3,p=4$4lwNd8XoOXafQg/Ihsh3VQ$gsastFlHm73V0DxrqQOM7qGMF0OFk1vPNby7+JvccWU',NULL,NULL,NULL,'changed@example.com ',NULL,NULL,'test','2026-12-31 09:00:00.000000',NULL,'2026-12-31 09:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(21,'3cc8a394c05044c6a2ee37565023cd8b','member@example.com','$argon2id$v=19$m=65536,t=3,p=4$K9R/6+FDPY22iEKvvqosWg$rBUjYk0c0/LE6GrLSb0Hhsx6Or2M0Ooq+DNavR36c+g',NULL,NULL,NULL,'member@example.com ',NULL,NULL,'test','2026-12-31 09:00:00.000000',NULL,'2026-12-31 09:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(22,'fad04e01e8754e52bf9d58440238452f','double@example.com','$argon2id$v=19$m=65536,t=3,p=4$tkb5dRftdErunIR158j4sg$axzesA5KYpbe8YE15HVNQgHl7Cm8t4EDfmV9XQgbwC0',NULL,NULL,NULL,'double@example.com ',NULL,NULL,'test','2027-03-10 08:00:00.000000',NULL,'2027-03-10 08:00:00.000000',NULL,0,0,NULL,NULL,NULL,NULL);
CREATE TABLE webhook_calls (
	id INTEGER NOT NULL, 
	endpoint_id INTEGER NOT NULL, 
	event VARCHAR(80) NOT NULL, 
	data JSON NOT NULL, 
	secret_path VARCHAR(200), 
	message_id VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	attempts INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	due_at DATETIME NOT NULL, 
	sent_at DATETIME, 
	error VARCHAR(500), 
	CONSTRAINT pk_webhook_calls PRIMARY KEY (id), 
	CONSTRAINT fk_webhook_calls_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES webhook_endpoints (id), 
	CONSTRAINT ck_webhook_calls_delivery CHECK (status IN ('queued', 'sent', 'failed'))
);
CREATE TABLE webhook_endpoints (
	id INTEGER NOT NULL, 
	url VARCHAR(500) NOT NULL, 
	secret VARCHAR(100) NOT NULL, 
	topics JSON NOT NULL, 
	is_on BOOLEAN NOT NULL, 
	failures INTEGER NOT NULL, 
	paused_until DATETIME, is_gone BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_webhook_endpoints PRIMARY KEY (id)
);
CREATE INDEX ix_strikes_expires_at ON strikes (expires_at);
CREATE INDEX ix_strikes_key_expires_at ON strikes ("key", expires_at);
CREATE INDEX ix_audit_log_customer_id ON audit_log (customer_id);
CREATE INDEX ix_families_offered_to_id ON families (offered_to_id);
CREATE INDEX ix_families_owner_id ON families (owner_id);
CREATE INDEX ix_mails_recipient ON mails (recipient);
CREATE INDEX ix_mails_status_priority_due_at ON mails (status, priority, due_at);
CREATE INDEX ix_mails_user_id ON mails (user_id);
CREATE INDEX ix_search_words_user_id ON search_words (user_id);
CREATE INDEX ix_user_tokens_user_id ON user_tokens (user_id);
CREATE INDEX ix_webhook_calls_status_endpoint_id_due_at ON webhook_calls (status, endpoint_id, due_at);
CREATE INDEX ix_auto_renewals_user_id ON auto_renewals (user_id);
CREATE INDEX ix_child_options_child_type_id ON child_options (child_type_id);
CREATE INDEX ix_child_options_family_type_id ON child_options (family_type_id);
CREATE INDEX ix_family_history_at ON family_history (at);
CREATE INDEX ix_family_history_family_id ON family_history (family_id);
CREATE INDEX ix_family_history_person_id ON family_history (person_id);
CREATE INDEX ix_terms_family_id ON terms (family_id);
CREATE INDEX ix_card_attempts_intent_ref ON card_attempts (intent_ref);
CREATE INDEX ix_card_attempts_payment_id ON card_attempts (payment_id);
CREATE INDEX ix_card_attempts_session_ref ON card_attempts (session_ref);
CREATE INDEX ix_card_attempts_state_check_at ON card_attempts (state, check_at);
CREATE UNIQUE INDEX uq_card_attempts_open ON card_attempts (payment_id) WHERE state = 'open';
CREATE INDEX ix_order_terms_term_id ON order_terms (term_id);
CREATE INDEX ix_seats_invited_email ON seats (invited_email);
CREATE INDEX ix_seats_member_id ON seats (member_id);
CREATE INDEX ix_seats_remind_at ON seats (remind_at);
CREATE UNIQUE INDEX uq_seats_one_per_member ON seats (term_id, type_id, member_id) WHERE status = 'accepted' AND NOT is_pass;
CREATE INDEX ix_gifts_error ON gifts (error);
CREATE INDEX ix_gifts_recipient_id ON gifts (recipient_id);
CREATE INDEX ix_gifts_due_at ON gifts (due_at);
CREATE INDEX ix_gifts_recipient_email ON gifts (recipient_email);
CREATE INDEX ix_family_managers_user_id ON family_managers (user_id);
CREATE INDEX ix_mailed_links_user_id ON mailed_links (user_id);
CREATE INDEX ix_mailed_links_email ON mailed_links (email);
CREATE INDEX ix_former_addresses_email ON former_addresses (email);
CREATE INDEX ix_former_addresses_user_id ON former_addresses (user_id);
CREATE INDEX ix_auto_renewals_is_on_check_at ON auto_renewals (is_on, check_at);
CREATE INDEX ix_subscriptions_user_id_end_at ON subscriptions (user_id, end_at);
CREATE INDEX ix_subscriptions_end_at ON subscriptions (end_at);
CREATE INDEX ix_movements_payment_id ON movements (payment_id);
CREATE INDEX ix_movements_actor_id ON movements (actor_id);
CREATE INDEX ix_movements_day_id ON movements (day, id);
CREATE INDEX ix_sales_payment_id ON sales (payment_id);
CREATE INDEX ix_sales_by_day ON sales (day, country, vat, net, gross);
CREATE INDEX ix_invoices_payment_id ON invoices (payment_id);
CREATE INDEX ix_invoices_corrects_id ON invoices (corrects_id);
CREATE INDEX ix_invoices_day_id ON invoices (day, id);
CREATE INDEX ix_refund_requests_payment_id ON refund_requests (payment_id);
CREATE INDEX ix_payments_search_text ON payments (search_text);
CREATE INDEX ix_payments_user_id ON payments (user_id);
CREATE INDEX ix_payments_status_id ON payments (status, id);
CREATE INDEX ix_payments_problem ON payments (problem);
CREATE INDEX ix_payment_items_payment_id ON payment_items (payment_id);
CREATE INDEX ix_transfers_alike ON transfers (format, amount, variable_symbol, day);
CREATE INDEX ix_transfers_payer_account ON transfers (payer_account);
CREATE INDEX ix_transfers_doubt ON transfers (doubt);
CREATE INDEX ix_transfers_earlier_id ON transfers (earlier_id);
CREATE INDEX ix_orders_replaces_id ON orders (replaces_id);
CREATE INDEX ix_orders_upgrades_id ON orders (upgrades_id);
CREATE INDEX ix_orders_renewed_before_id ON orders (renewed_before_id);
CREATE INDEX ix_orders_discount_id ON orders (discount_id);
CREATE INDEX ix_consumer_requests_state ON consumer_requests (state);
CREATE INDEX ix_consumer_requests_email ON consumer_requests (email);
CREATE INDEX ix_consumer_requests_user_id ON consumer_requests (user_id);
CREATE INDEX ix_consumer_requests_payment_id ON consumer_requests (payment_id);
CREATE INDEX ix_users_blocked_mailbox ON users (blocked_mailbox);
CREATE INDEX ix_users_merged_into_id ON users (merged_into_id);
CREATE INDEX ix_seats_by_type ON seats (term_id, status, type_id, id);
CREATE INDEX ix_seats_by_invitee ON seats (term_id, status, invited_email, id, type_id);
CREATE UNIQUE INDEX uq_subscriptions_request_key ON subscriptions (request_key) WHERE request_key IS NOT NULL;
COMMIT;
